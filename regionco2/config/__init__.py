"""What the user asks for: the region, its file and the options of a run."""
