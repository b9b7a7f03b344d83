"""Whether a person matches what an admin typed, on a keyboard that may lack their letters."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from zeq_auth.protocol.look_alikes import is_invisible
from zeq_auth.protocol.profile import folded

# Letters and marks that Unicode does not take apart, as people spell them without.
_SPELLED = {
    "\u00e6": "ae",
    "\u0153": "oe",
    "\u00fe": "th",
    "\u00f0": "d",
    "\u0131": "i",
    "\u014b": "n",
    "\u0259": "e",
    **dict.fromkeys("\u2018\u2019\u02bb\u02bc", "'"),
    **dict.fromkeys("\u2010\u2013\u2014", "-"),
}
_WITH_A_STROKE_OR_HOOK = re.compile(r"LATIN SMALL LETTER (\w) WITH ")


def words_of(text: str) -> set[str]:
    # Text that holds no word must not match everyone.
    return set(_plain(text).replace(",", " ").split() or text.split())


def has_all(words: set[str], fields: Iterable[str | None]) -> bool:
    text = " ".join(map(_plain, filter(None, fields)))
    return all(word in text for word in words)


def _plain(text: str) -> str:
    return text.lower() if text.isascii() else "".join(map(_plain_letter, folded(text).casefold()))


@lru_cache(maxsize=4096)
def _plain_letter(letter: str) -> str:
    if base := _WITH_A_STROKE_OR_HOOK.match(unicodedata.name(letter, "")):
        return base[1].lower()
    return "" if is_invisible(letter) else _SPELLED.get(letter, letter)
