"""Rules that only PDS4 has."""
