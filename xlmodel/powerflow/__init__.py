"""Topology, DC and AC solvers, outages and sensitivities: arrays in, arrays out, no money."""
