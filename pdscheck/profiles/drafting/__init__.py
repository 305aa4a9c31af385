"""Draft a profile from sound products, for a person to finish with the ICD in hand."""

from pdscheck.profiles.drafting.writing import draft

__all__ = ["draft"]
