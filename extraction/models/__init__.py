"""Pretrained models and programs: how they are fetched, and the encoders with their fitted weights."""
