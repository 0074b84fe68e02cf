"""A file of any supported kind to the text that is analysed. `registry.py` lists the formats."""

from extraction.formats.documents.document import Document, Segment, duplicate, sentence_pairs, wrong_language
from extraction.formats.documents.reading import read_documents

__all__ = ["Document", "Segment", "duplicate", "read_documents", "sentence_pairs", "wrong_language"]
