"""Projections from a run: a baseline by growth, measures in order, and a target."""
