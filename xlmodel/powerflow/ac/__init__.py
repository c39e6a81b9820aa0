"""Balanced AC power flow. Powers are in MVA, voltages in pu, and admittances in MVA at 1 pu.

`newton` solves a base case and `taps` settles its tap changers. `study` then cuts the network into
independent `parts` and solves their `outages` and `increments` in batches, by the `chord` method.
"""
