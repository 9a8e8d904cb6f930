"""Fuels, units, sectors, blends and factor sets: data files with a source on each row, and their loaders."""
