"""Step 1: put every sale in its fuel's one unit, and count it once."""
