"""What a finished index tells a reader about a term: its sentences, and the facts for its entry."""
