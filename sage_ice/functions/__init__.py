"""Demazure, Whittaker and pattern formulas under their usual names."""
