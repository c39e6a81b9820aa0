"""Invented cases that illustrate the model. No figure in them is a real company's."""
