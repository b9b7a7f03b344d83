"""Telling other systems of changes to people, by the Standard Webhooks specification."""
