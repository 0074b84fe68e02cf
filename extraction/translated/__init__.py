"""Translated text: which sentences and words translate each other, and what that says about terms.

See docs/translated-text.md.
"""
