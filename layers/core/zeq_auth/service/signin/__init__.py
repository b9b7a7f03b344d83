"""Which ways of proving who one is a sign-in, or a guarded change, asks for."""
