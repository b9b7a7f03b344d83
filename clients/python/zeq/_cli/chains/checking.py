"""Checking a chain against what was seen of it before."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import click

from zeq import Chain, Checkpoint, ZeqError
from zeq._chain import ADMIN_LOG
from zeq._cli.disk import files, state_file
from zeq._cli.invocation import Invocation
from zeq_auth.protocol.clock import ZEQOND_NS

PUBLIC_KEY_OPTION = click.option("--public-key", metavar="HEX", help="Insist on this signing key.")
SAVE_OPTION = click.option(
    "--save", type=files.PATH, metavar="FILE", help="Keep a copy, for `zeq chain check`."
)


def checked_download(
    cli: Invocation, download: Callable[[], Chain], save: Path | None, force: bool, public_key: str | None
) -> tuple[Chain, Checkpoint, str]:
    if save:
        files.check_target(save, force)
    copy = download()
    try:
        head, verdict = check_chain(cli, copy, public_key, older=False)
    except ZeqError as error:
        # A bad copy is evidence, so it is kept: but never in place of a good one.
        if save and not save.exists():
            files.write(save, copy.to_json().encode(), force=False)
            error.add_note(f"The faulty copy is in {save}.")
        raise
    if save:
        files.write(save, copy.to_json().encode(), force)
    return copy, head, verdict


def check_chain(cli: Invocation, copy: Chain, public_key: str | None, older: bool) -> tuple[Checkpoint, str]:
    if public_key is not None and public_key.strip().lower() != copy.public_key:
        raise ZeqError("BROKEN_CHAIN", "The chain's public key is not the one given.")
    # Every service's admin log has the same name.
    is_log = copy.publish_key == ADMIN_LOG
    name = f"{ADMIN_LOG} {state_file.service_key(cli.url)}" if is_log else copy.publish_key
    seen = cli.state.chains.get(name)
    if is_log and seen and seen.public_key != copy.public_key:
        if public_key is None:
            raise ZeqError(
                "BROKEN_CHAIN",
                f"The log's public key is not the one seen before on {cli.url}. If you know that this is "
                f"a new service, accept it with: --public-key {copy.public_key}",
            )
        seen = None
    behind = older and seen and seen.public_key == copy.public_key and len(copy.rows) <= seen.seq
    head = copy.check(None if behind else seen)
    if not copy.rows:
        return head, "The log is empty: no admin has changed anything yet."
    if not seen:
        known = public_key or any(other.public_key == copy.public_key for other in cli.state.chains.values())
        unproven = "a cut end" if known else "a cut end, or a forgery under another key,"
        cli.out.note(f"This chain is new here, so {unproven} shows only from now on.")
    _remember(cli, name, head)
    return head, f"Rows 0 to {head.seq} are unbroken and signed by {head.public_key}."


def _remember(cli: Invocation, name: str, head: Checkpoint) -> None:
    try:
        with state_file.editing() as state:
            kept = state.chains.get(name)
            if not kept or kept.public_key != head.public_key or kept.seq < head.seq:
                state.chains[name] = head
    except ZeqError as error:
        cli.out.note(f"Warning: the chain's end was not remembered, so a later cut may not show. {error}")


def time_of(zeqond: int) -> str:
    return datetime.fromtimestamp(zeqond * ZEQOND_NS // 10**9, UTC).strftime("%Y-%m-%d %H:%M:%S")
