"""Kinds of option that several commands take."""

import click


def _filled(value: str) -> str:
    # An unset shell variable must not clear a setting, or lift a limit.
    if not value.strip():
        raise ValueError("it is empty.")
    return value


FILLED = click.types.convert_type(_filled)
ROLE = click.Choice(["user", "admin"], case_sensitive=False)
