"""report.html: one offline file for the review meeting."""

from panelzone_bim.outputs.report.document import write_report

__all__ = ["write_report"]
