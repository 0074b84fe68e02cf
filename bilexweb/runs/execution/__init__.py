"""Carrying a run out: its jobs, their order, and what a worker keeps between them."""
