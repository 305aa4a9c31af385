"""The Mars Express MARSIS profile."""
