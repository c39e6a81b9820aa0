"""The EHV Distribution Charging Methodology: Schedule 18 of the DCUSA, version 14.1."""
