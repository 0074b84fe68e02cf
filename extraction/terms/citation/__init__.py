"""The last stage: each unit gets the form that a dictionary would cite."""
