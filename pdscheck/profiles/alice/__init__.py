"""Rosetta Alice: FITS products, housekeeping tables and calibration files."""
