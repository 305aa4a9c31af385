"""Rules that only PDS3 has."""
