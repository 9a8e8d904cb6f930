"""Step 3: apply what the user knows of a town, and set bunkers apart."""
