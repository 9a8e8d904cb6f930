"""The bottom-up method of Pinto (1999): one module a step, each a pure function that conserves quantity."""
