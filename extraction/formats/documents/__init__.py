"""A file of any supported kind to the text that is analysed. `registry.py` lists the formats."""

from extraction.formats.documents.document import Document, Segment, duplicate, sentence_pairs, wrong_language
from extraction.formats.documents.reading import is_bilingual, read_documents

__all__ = ["Document", "Segment", "duplicate", "is_bilingual", "read_documents", "sentence_pairs", "wrong_language"]
