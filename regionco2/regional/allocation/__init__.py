"""Step 4: give each sale its sectors."""
