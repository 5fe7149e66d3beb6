"""Data about the ground: grids in any projection, how they are stored, and terrain."""
