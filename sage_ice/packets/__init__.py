"""The duality, split into minimal identities between states."""
