"""The release number, and the version of the report's format."""

__version__ = "0.1.0"

REPORT_FORMAT = 1
