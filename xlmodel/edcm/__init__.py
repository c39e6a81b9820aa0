"""The EHV Distribution Charging Methodology: from the network to Charge 1, and on to tariffs."""
