"""The third stage: how likely each unit is to be a term."""
