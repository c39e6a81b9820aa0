"""From Charge 1 to final tariffs. Each rule is a function of numbers, or of arrays with one entry a site."""
