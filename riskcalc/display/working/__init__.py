"""“Show the working”: each equation with the user's numbers in it.

Every result on a line is the engine's own term. Nothing is computed a second time here.
"""

from riskcalc.display.working.area import area_working, combining_steps, fits_on_a_page

__all__ = ["area_working", "combining_steps", "fits_on_a_page"]
