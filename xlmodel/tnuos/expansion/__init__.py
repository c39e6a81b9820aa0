"""The expansion constant: the annual cost of carrying 1 MW over 1 km."""
