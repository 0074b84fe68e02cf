"""Fits the weights that Bilex ships, on the benchmark data."""
