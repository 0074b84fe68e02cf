"""A run, from documents to candidates. The command line and the workers both go through this.

`plan.py` lists a run's steps. `corpus.py` and `workspace.py` do them, with the functions that are named here.
"""

from extraction.pipeline.notes import absent_term, check_dictionaries, describe_suggestions
from extraction.pipeline.pairing import pair_evidence, sentence_pairs, with_sentence_pairs
from extraction.pipeline.ranking import attested_candidates, rank_terms
from extraction.pipeline.selection import Selection, listed_terms, select_terms
from extraction.pipeline.workspace import texts_to_encode

__all__ = [
    "Selection",
    "absent_term",
    "attested_candidates",
    "check_dictionaries",
    "describe_suggestions",
    "listed_terms",
    "pair_evidence",
    "rank_terms",
    "select_terms",
    "sentence_pairs",
    "texts_to_encode",
    "with_sentence_pairs",
]
