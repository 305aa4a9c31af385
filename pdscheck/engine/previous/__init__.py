"""Take stock of the previous delivery, without checking it, into the tables of `rules.earlier`."""

from pdscheck.engine.previous.survey import load_previous

__all__ = ["load_previous"]
