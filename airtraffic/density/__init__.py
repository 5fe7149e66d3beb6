"""The density of traffic in a volume of airspace."""
