"""Boltzmann weights, their specializations, fusion and Gauss sums. Nothing here knows a grid."""
