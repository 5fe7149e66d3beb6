"""From flight areas and routes to operating areas, with their people and traffic filled in."""
