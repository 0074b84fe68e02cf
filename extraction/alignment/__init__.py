"""Ranking target terms as translations of source terms."""
