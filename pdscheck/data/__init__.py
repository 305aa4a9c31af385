"""The scanner, and vectorised decoding of stored values."""
