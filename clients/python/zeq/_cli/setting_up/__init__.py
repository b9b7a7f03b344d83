"""Making an account, a credential or a second factor."""
