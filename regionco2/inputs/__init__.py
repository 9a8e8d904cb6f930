"""Gather, parse, place and cache the files of a run, and choose its years."""
