"""Transmission Network Use of System charges."""
