"""What is shown, and how secrets and answers are asked for."""
