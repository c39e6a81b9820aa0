"""Building, installing and checking xlmodel.xlam."""
