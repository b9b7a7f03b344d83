"""The ways of proving who one is. None of them knows of sessions."""
