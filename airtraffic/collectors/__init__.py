"""Collect traffic from a live service, by polling it."""
