"""Validate PDS3 and PDS4 archives against the standard and the ICD, and write labels."""

__version__ = "0.1.0"
