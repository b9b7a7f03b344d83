"""Release 0.1.0 alone. releases.py has every release."""

from support.releases import FIRST

tree, environment = FIRST.tree, FIRST.environment
