"""The TNUoS model's settings and tables."""
