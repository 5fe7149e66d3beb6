"""Positions on their way into PostgreSQL, and back out."""
