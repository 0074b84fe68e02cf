"""The second stage: occurrences are grouped into units, with their spellings, parts and variants."""
