"""Step 4, under full coverage: place the fuel of the national balance that distributors do not sell."""
