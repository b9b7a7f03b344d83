"""Who signed in to what, and who was refused."""
