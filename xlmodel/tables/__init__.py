"""What a table, a case and a problem are, and how values are read by their declared type."""
