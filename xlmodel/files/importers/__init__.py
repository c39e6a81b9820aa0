"""Making cases from other people's files."""
