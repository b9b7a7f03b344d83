"""Characters that let one email or group pass for another.

Each check raises ValueError with the rest of a sentence that begins with the field's name. A name written
wholly in another alphabet passes, however Latin it looks: it may be real.
"""

import re
import unicodedata
from typing import NoReturn

# Drawn as nothing, though Unicode calls them letters, marks or symbols: fillers and variation selectors.
_BLANK = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0\ufffc"
    "\U0001d159\U000e0100-\U000e01ef]"
)
# Persian, Indic scripts and emoji are spelled with these.
_JOINERS = "\u200c\u200d\ufe0f"
# Letters shaped like an apostrophe, a bar or a plain letter; a second dot on an i; a failed decoding.
_IMITATIONS = re.compile(
    "[\u01c0-\u01c3\u0251\u0261\u02b0-\u02ff\u1d00-\u1d2b\ua78b\ua78c\ufffd]|(?<=[ij])\u0307"
)
# The punctuation that words are spelled with, in Catalan, Hebrew, Tibetan and Japanese.
_SPELLING_MARKS = "\u00b7\u05f3\u05f4\u0f0b\u30fb"
_LIKE_LATIN = ("CYRILLIC", "GREEK", "ARMENIAN", "CHEROKEE", "COPTIC", "LISU")
# Such as beta, mu and omega, which pass for no Latin letter and begin many a project's name.
_GREEK_SIGNS = re.compile("[\u0394\u039b\u03a0\u03a3\u03a6\u03a9\u03b2\u03b4\u03bb\u03bc\u03c0\u03c6\u03c9]")


def named(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".rstrip()


def is_invisible(character: str) -> bool:
    return unicodedata.category(character) == "Cf" or bool(_BLANK.match(character))


def check_email(email: str) -> None:
    imitations = _IMITATIONS.findall(email)
    for character in email:
        if character.isascii() or character in _SPELLING_MARKS:
            continue
        if is_invisible(character) or not character.isprintable():
            _refuse(character, "cannot be seen")
        kind = unicodedata.category(character)
        is_sign = kind[0] == "P" or kind in ("Sk", "Sm")
        if is_sign or character in imitations or unicodedata.normalize("NFKC", character).isascii():
            _refuse(character, "can be taken for another character")
    local, _, domain = email.rpartition("@")
    for part in (local, *domain.split(".")):
        _check_alphabets(part)


def check_group(group: str) -> None:
    for before, character in zip(f" {group}", group, strict=False):
        joins = (
            character in _JOINERS
            and not before.isascii()
            and _alphabet(before) not in ("LATIN", *_LIKE_LATIN)
        )
        if is_invisible(character) and not joins:
            _refuse(character, "cannot be seen")
        if character.isspace() and character not in " \u3000":
            _refuse(character, "can be taken for a plain space")
    for word in re.findall(r"[^\W\d_]+", group):
        _check_alphabets(_GREEK_SIGNS.sub("", word))


def _check_alphabets(word: str) -> None:
    latin = [letter for letter in word if _alphabet(letter) == "LATIN"]
    others = [letter for letter in word if _alphabet(letter) in _LIKE_LATIN]
    if latin and others:
        _refuse(min(others, latin, key=len)[0], "is from another alphabet than the letters beside it")


def _alphabet(character: str) -> str:
    return unicodedata.name(character, "").partition(" ")[0]


def _refuse(character: str, fault: str) -> NoReturn:
    raise ValueError(f"holds {named(character)}, which {fault}. Type it again by hand.")
