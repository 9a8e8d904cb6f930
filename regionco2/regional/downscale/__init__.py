"""Step 2: spread the totals of states and regions over their municipalities."""
