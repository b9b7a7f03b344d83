"""Adding and removing passkeys, an authenticator app and backup codes."""
