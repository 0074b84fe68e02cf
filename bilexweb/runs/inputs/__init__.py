"""What a run works from: chosen from the project, stored with the run, and loaded by the workers."""
