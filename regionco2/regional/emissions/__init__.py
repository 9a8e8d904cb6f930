"""Step 6: clip to the region, unblend, and apply the factors."""
