"""Fit a draft's objects to what one standard can describe, rewriting only what it cannot.

Afterwards each object's `kind`, and each type's `name`, are that standard's own.
"""
