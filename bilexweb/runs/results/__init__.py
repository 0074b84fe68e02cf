"""What a run found, as database rows."""
