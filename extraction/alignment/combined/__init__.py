"""The default ranking: a shortlist from every signal, reranked by a small model."""
