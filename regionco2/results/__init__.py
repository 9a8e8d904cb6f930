"""The result of a run: its rows, its trace, and what its folder holds."""
