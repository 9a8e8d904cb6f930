"""Top-down methods on an energy balance: the reference approach, the carbon balance and reconciliation."""
