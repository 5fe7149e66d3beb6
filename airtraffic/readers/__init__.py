"""Read recorded traffic. The format is told from the content, never from the name."""
