"""The tables and settings of the `edcm` model."""
