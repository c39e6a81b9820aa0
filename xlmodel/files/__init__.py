"""Workbooks and CSV folders on disk, and importers of other people's files."""
