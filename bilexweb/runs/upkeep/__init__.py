"""After a run: keeping the files that it needs, and removing or remaking the rest."""
