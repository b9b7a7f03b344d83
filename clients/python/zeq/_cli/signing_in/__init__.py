"""Showing a credential and a second factor that the person already holds."""
