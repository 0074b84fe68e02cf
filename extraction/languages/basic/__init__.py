"""The languages that have no tagger of their own: a few lines of data each, in the module of their family."""

from extraction.languages.basic import baltic, cyrillic, nordic, others, romance, slavic

LANGUAGES = tuple(
    language for family in (romance, nordic, slavic, cyrillic, baltic, others) for language in family.LANGUAGES
)
