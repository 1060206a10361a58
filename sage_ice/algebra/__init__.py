"""Rings and their elements, FLINT, root data and words. Nothing here knows a model."""
