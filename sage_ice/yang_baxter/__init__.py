"""The Yang-Baxter equations, the train argument and the solver, for any model."""
