"""Importing a file: reading it, planning what it does to each entry, and the job that reports or does that."""
