"""From a region and its files to an inventory: the only layer that both reads files and calculates."""
