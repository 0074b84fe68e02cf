"""Translations that are suggested from outside: lists, and the answers of a connected language model.

The ranking weighs them in alignment/combined/trust.py and proposers/suggested.py.
"""
