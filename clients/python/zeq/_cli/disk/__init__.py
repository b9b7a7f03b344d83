"""The person's files, and what `zeq` remembers."""
