"""What the worker does when access ends or a person changes."""
