"""The kinds of file that documents and glossaries both come in: archives, XML and tables."""
