"""What the service should do. It imports nothing of the service, so the two can disagree."""
