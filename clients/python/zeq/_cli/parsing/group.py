"""A group of commands that helps with a mistyped one."""

from collections.abc import Iterator
from difflib import get_close_matches

import click

# What other tools call these.
_SYNONYMS = {
    "login": "signin",
    "sign-in": "signin",
    "history": "sign-ins",
    "logout": "signout",
    "register": "signup",
    "users": "people",
    "user": "people",
}


class Group(click.Group):
    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        typed = args[0]
        if typed in self.commands or typed.startswith("-"):
            return super().resolve_command(ctx, args)
        paths, word = list(_paths(self)), _SYNONYMS.get(typed.lower(), typed.lower())
        # The right word may be in a group further down, as in `zeq admin list`.
        near = get_close_matches(word, {path[-1] for path in paths}, n=1)
        found = [path for path in paths if path[-1] in near]
        meant = [" ".join([ctx.command_path, *path]) for path in found if len(path) == min(map(len, found))]
        advice = f"Did you mean `{'` or `'.join(meant)}`?" if meant else ""
        raise click.UsageError(f"No such command {typed!r}. {advice}".rstrip(), ctx)


def _paths(group: click.Group) -> Iterator[tuple[str, ...]]:
    for name, command in group.commands.items():
        yield (name,)
        if isinstance(command, click.Group):
            yield from ((name, *path) for path in _paths(command))
