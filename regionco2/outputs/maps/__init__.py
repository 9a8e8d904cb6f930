"""Choropleth maps fit for a report."""
