"""Workbooks: the inventory, the eCRF and the reference approach."""
