"""Municipalities, their names and boundaries, and regions made of them."""
