"""What every app may use: API base classes and helpers for Postgres and processes. It has no models."""
