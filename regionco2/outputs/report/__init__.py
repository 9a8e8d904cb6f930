"""The report: one HTML file that needs no network."""

from regionco2.outputs.report.page import write_report

__all__ = ["write_report"]
