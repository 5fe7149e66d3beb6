"""The shared readers of users' files."""
