"""Analyses beside the inventory. Avoided and fixed carbon never enter its total."""
