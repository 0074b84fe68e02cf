"""Files to text, dictionaries, lists and thesauri."""
