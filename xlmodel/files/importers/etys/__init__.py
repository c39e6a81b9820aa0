"""A TNUoS case from NESO's Electricity Ten Year Statement and Transmission Entry Capacity register."""
