"""Write labels from templates, and prove each by reading it back."""

from pdscheck.generate.api import convert, label
from pdscheck.generate.request import Outcome, Result, State

__all__ = ["Outcome", "Result", "State", "convert", "label"]
