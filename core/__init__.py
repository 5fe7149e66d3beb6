"""What several apps need: numbers, units, reading users' files and rate limits."""
