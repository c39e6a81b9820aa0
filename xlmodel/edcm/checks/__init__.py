"""Rules across the cells of an `edcm` case."""
