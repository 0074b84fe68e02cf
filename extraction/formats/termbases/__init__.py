"""Entries with all their fields, and the formats that exchange them."""
