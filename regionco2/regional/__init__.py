"""The bottom-up method of Pinto (1999): a folder for each step, made of pure functions that conserve quantity."""
