"""Sign-in history, as an admin and as its owner see it."""
