"""Questions asked of a model: explain, compare, connect and sweep."""
