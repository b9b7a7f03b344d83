"""The kinds of row, by subject. docs/contributors/design.md lists their keys."""
