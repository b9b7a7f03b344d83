"""The hidden prompt. `getpass` would take one line of a pasted equation and leave the rest to the shell."""

import asyncio
import os
import re
import sys

from prompt_toolkit import Application
from prompt_toolkit.input.typeahead import clear_typeahead
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import FormattedTextControl, Layout, Window
from prompt_toolkit.output import create_output
from prompt_toolkit.output.plain_text import PlainTextOutput
from prompt_toolkit.output.vt100 import Vt100_Output

from zeq._cli.terminal.output import printable

# Pasted text arrives faster than this, and nobody types so fast.
_PASTE_GAP = 0.05
# Keys that are not here do nothing: a slip, or a cursor that has moved, would spoil a secret unseen.
_INSERTED = {Keys.ControlN: "\n", Keys.Tab: "\t"}
_ERASED = {Keys.Backspace: r".\Z", Keys.ControlW: r"\S*\s*\Z", Keys.ControlU: r".*"}


def read_hidden(prompt: str) -> str:
    """Reads up to an Enter that is typed, not pasted."""
    output = PlainTextOutput(sys.stderr) if os.environ.get("TERM") == "dumb" else create_output(sys.stderr)
    if isinstance(output, Vt100_Output):
        output.enable_cpr = False  # a late answer from the terminal would land in the shell
    window = Window(FormattedTextControl(printable(prompt), show_cursor=False), wrap_lines=True)
    application: Application[str] = Application(Layout(window), key_bindings=_editing_keys(), output=output)
    try:
        return application.run()
    except EOFError:
        return ""
    finally:
        # Any rest of the secret is neither the next prompt's nor the shell's.
        clear_typeahead(application.input)
        if sys.platform != "win32" and sys.stdin.isatty():
            import termios

            termios.tcflush(sys.stdin, termios.TCIFLUSH)


def _editing_keys() -> KeyBindings:
    keys, typed = KeyBindings(), ""

    @keys.add(Keys.Any)
    @keys.add(Keys.BracketedPaste)
    def edit(event: KeyPressEvent) -> None:
        nonlocal typed
        key = event.key_sequence[0].key
        if key == Keys.BracketedPaste or not isinstance(key, Keys):
            typed += event.data
        elif key in _ERASED:
            typed = re.sub(_ERASED[key], "", typed, count=1, flags=re.DOTALL)
        else:
            typed += _INSERTED.get(key, "")

    @keys.add(Keys.ControlM)
    @keys.add(Keys.ControlJ)
    def end_line(event: KeyPressEvent) -> None:
        nonlocal typed
        typed += event.data
        event.app.create_background_task(finish_unless_more_follows(event, typed))

    async def finish_unless_more_follows(event: KeyPressEvent, so_far: str) -> None:
        # Not every terminal marks a paste, so look for more text right behind the line's end.
        await asyncio.sleep(_PASTE_GAP)
        if typed == so_far and not event.app.is_done:
            event.app.exit(result=typed[:-1])

    @keys.add(Keys.ControlD)
    def finish(event: KeyPressEvent) -> None:
        event.app.exit(result=typed)

    @keys.add(Keys.ControlC)
    @keys.add(Keys.SIGINT)
    def interrupt(event: KeyPressEvent) -> None:
        event.app.exit(exception=KeyboardInterrupt)

    keys.add(Keys.Escape, Keys.Any)(lambda _: None)
    return keys
