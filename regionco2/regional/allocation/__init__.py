"""Step 5: give each sale its sectors."""
