"""An account's chain and the admin log, for the commands that show either."""
