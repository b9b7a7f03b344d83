"""What the commands add to click."""
