"""The one-letter tags that every tagger gives, and that patterns are written in."""

NOUN = "N"
NAME = "E"
ADJECTIVE = "A"
PARTICIPLE = "K"
GERUND = "G"
VERB = "V"
ADVERB = "R"
PREFIX = "F"
SUFFIX = "S"
LINK = "P"  # a preposition or particle that may stand inside a term
ARTICLE = "D"
AND = "C"
NUMBER = "M"
FUNCTION = "X"
BREAK = "."  # punctuation, symbols and anything else that no term may span

WORDS = NOUN + NAME + ADJECTIVE + PARTICIPLE + GERUND + VERB + ADVERB
CONTENT = WORDS + PREFIX + SUFFIX
VERBAL = VERB + PARTICIPLE + GERUND

LABELS = {
    NOUN: "N",
    NAME: "Name",
    ADJECTIVE: "Adj",
    PARTICIPLE: "Adj",
    GERUND: "Adj",
    VERB: "V",
    ADVERB: "Adv",
    PREFIX: "Prefix",
    SUFFIX: "Suffix",
    LINK: "Prep",
    AND: "Conj",
    NUMBER: "Num",
}


def word_class(tags: str) -> str:
    """The part of speech of a word or phrase as a whole."""
    if len(tags) > 1:
        return NOUN
    return {PARTICIPLE: ADJECTIVE, GERUND: NOUN}.get(tags, tags)


def describe(tags: str) -> str:
    """The tags as people read them: "NPDN" gives "N Prep N"."""
    if tags == GERUND:
        return LABELS[NOUN]
    return " ".join(LABELS[tag] for tag in tags if tag in LABELS)
