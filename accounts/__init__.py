"""Users, guests and administrators."""
