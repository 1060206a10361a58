"""Boundaries, systems and their states, and the ways to sum over them."""
