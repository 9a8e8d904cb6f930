"""Audits and gaps: they flag figures, and never change them."""
