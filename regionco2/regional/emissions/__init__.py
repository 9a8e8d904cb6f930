"""Step 5: clip to the region, unblend, and apply the factors."""
