"""A whole `Language` from a few lines of data. Nothing is loaded before the language is used."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from extraction.languages import tags
from extraction.languages.base import Language, TermRules, WordFormation, pairs, senses, singular_acronyms, words
from extraction.languages.basic.orders import Order
from extraction.languages.basic.vocabulary import Vocabulary, WordClasses
from extraction.languages.entries import CitationRules
from extraction.languages.grammar import Grammar
from extraction.languages.inflection import Inflection
from extraction.languages.segmenter import Segmenter
from extraction.languages.transliteration import transliterate
from extraction.spelling import lower, squash

JOINT_SENSES = "of to with in by on for without under against between and or".split()
# Respelled for each language by its `learned` rules.
LEARNED_FORMS = """
    high: hyper-; low: hypo-; over: super-; under: sub- infra-; against: anti-; self: auto-; between: inter-;
    within: intra- endo-; many: multi- poly-; one: mono-; two: bi-; three: tri-; half: semi-; small: micro- mini-;
    large: macro-; million: mega-; thousand: kilo-; before: pre-; after: post-; equal: iso-; far: tele-; life: bio-;
    water: hydro-; air: aero-; earth: geo-; heat: thermo-; light: photo-; electricity: electro-; ecology: eco-;
    heart: cardio-; nerve: neuro-; liver: hepato-; stomach: gastro-; bone: osteo-; cell: cyto-
"""
_PREFIX_SENSES = "high low over under against self between within many small large million thousand half not".split()
_ABBREVIATIONS = words("al ca cf dr etc fig nr pp prof tab vol")
_NO_RULES = Grammar()
_LONGEST_CLITIC = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class BasicLanguage(Language):
    """A language whose lemmas come from simplemma's dictionary, and whose rules are those of its word order."""

    classes: WordClasses
    models: tuple[str, ...]  # spaCy's packages, of which one may be installed; the quickest first
    abbreviations: frozenset[str]
    clitics: str  # see Segmenter
    cites_phrases: bool = True  # False where the head of a phrase has an ending of its own

    @property
    def dictionary_code(self) -> str:
        return self.lemma_code

    @cached_property
    def citation_rules(self) -> CitationRules:
        """Rules that cite a term by the lemmas of its words."""
        rules = CitationRules(from_lemmas=True)
        return rules if self.cites_phrases else replace(rules, longest_cited=1)

    @cached_property
    def lexicon(self) -> Vocabulary:
        """Its words' lemmas and classes."""
        return Vocabulary(self, self.lemma_code, self.classes)

    @cached_property
    def segmenter(self) -> Segmenter:
        """What splits its texts into sentences and words."""
        return Segmenter(_ABBREVIATIONS | self.abbreviations, self.clitics)

    def closed_class(self, word: str) -> str | None:
        """The tag of a lower-case token that is no content word, else None."""
        # Some languages join their small words with hyphens: Romanian "într-un", Portuguese "no-lo".
        parts = word.split("-")
        others = [part for part in parts if part not in self.function_words]
        is_joined = len(others) < len(parts) and all(len(part) <= _LONGEST_CLITIC for part in others)
        return super().closed_class(word) or (tags.FUNCTION if is_joined else None)

    @cached_property
    def general_frequencies(self) -> Mapping[str, float]:
        """Each lower-case word's share of general text, from wordfreq's largest list."""
        import wordfreq

        frequencies = wordfreq.get_frequency_dict(self.frequency_code or self.code, "best")
        # Words are looked up through `lower`, which spells "æ" as "ae".
        folded = {lower(word): share for word, share in frequencies.items() if "æ" in word or "œ" in word}
        return frequencies | folded if "æ" in self.letters or "œ" in self.letters else frequencies

    @cached_property
    def stem(self) -> Callable[[str], str]:
        """A function from a word to the key that its inflections and spellings share."""

        def stem_part(word: str) -> str:
            # `lower` leaves the dot of a Turkish "İ" behind.
            lemma = self.uninflected(lower(word).replace("\u0307", ""))
            # The dictionary may file a form under another form, and that under the lemma.
            key = squash(self.uninflected(lemma) if self.lexicon.knows(lemma) else lemma)
            for pattern, new in self.inflection.spellings:
                key = re.sub(pattern, new, key)
            return key

        return lru_cache(1 << 18)(lambda word: "".join(map(stem_part, word.split("-"))))

    def uninflected(self, word: str) -> str:
        """The lemma that a lower-case word has as a noun or an adjective."""
        if word in self.function_words:
            return word
        written = self.lexicon.as_written(word)
        lemma = self.lexicon.nominal(self.lower_case(written))
        return lemma if written == word else lower(lemma)

    def split(self, phrase: str) -> list[str]:
        """The lower-case words of a phrase, with clitics split off and without articles."""
        text = lower(self.lower_case(singular_acronyms(phrase)))
        found = self._word.findall(text)
        return [word for word in found if word not in self.articles] or found

    @cached_property
    def _word(self) -> re.Pattern[str]:
        return re.compile(rf"{self.clitics}|[^\s']+'?")


def basic(
    code: str,
    names: str,
    order: Order,
    *,
    classes: WordClasses,
    joints: str,
    function_words: str,
    links: str = "",
    articles: str = "",
    codes: str = "",
    grammar: Grammar = _NO_RULES,
    learned: str = "",
    forms: str = "",
    relational: str = "",
    references: str = "",
    abbreviations: str = "",
    clitics: str = "(?!)",
    numbered_nouns: frozenset[str] = frozenset(),
    spellings: tuple[tuple[str, str], ...] = (),
    compound_links: tuple[str, ...] | None = None,
    compound_boundary: str = "",
    **fields: Any,
) -> BasicLanguage:
    """A language at the basic level. Only the first six arguments are needed.

    code, names, order: the ISO 639-1 code; the English name, then others; one of the word orders in orders.py.
    classes: the endings of verbs, adjectives and so on.
    joints: the words for "of to with in by on for without under against between and or"; - for none, / between two.
    function_words: pronouns, auxiliaries and the like. A lemma stands for its forms.
    links, articles: what may stand inside a term. "de/del" is a link and its contracted form.
    codes: its other codes.
    grammar: plurals, gender, agreement and genitives, for citing and building terms.
    learned, forms, relational: how it spells Greek and Latin prefixes; its own affixes; from an adjective to its noun.
    numbered_nouns, spellings, compound_links, compound_boundary: as in base.py.
    fields: those of `BasicLanguage`, such as `letters` and `code_pages`.
    """
    by_sense = {
        sense: tuple(written.split("/"))
        for sense, written in zip(JOINT_SENSES, joints.split(), strict=True)
        if written != "-"
    }
    plain_links = {form: written.split("/")[0] for written in links.split() for form in written.split("/")}
    closed = words(f"{function_words} {articles}").union(plain_links, *by_sense.values())
    combining_forms = _combining_forms(learned, forms)
    prefixes = (form for sense in _PREFIX_SENSES for form in combining_forms.get(sense, ()) if form.endswith("-"))
    return BasicLanguage(
        code=code,
        name=names.split()[0],
        aliases=words(lower(names)) | words(names.casefold()),
        other_codes=words(codes),
        classes=classes,
        term_rules=TermRules(order.patterns, order.variant_rules, numbered_nouns, words(references)),
        head_first=order.head_first,
        adjectives_first=not order.adjectives_follow,
        function_words=closed | set(map(lower, closed)),
        articles=words(articles) | words(lower(articles)),
        links=plain_links,
        grammar=_completed(grammar, order, by_sense, classes),
        inflection=Inflection(spellings=spellings),
        formation=WordFormation(
            prefixes=tuple(form[:-1] for form in prefixes if len(form) > 3),
            relational_endings=pairs(relational),
            combining_forms=combining_forms,
            compound_links=compound_links,
            compound_boundary=compound_boundary,
        ),
        abbreviations=words(abbreviations),
        clitics=clitics,
        romanise=transliterate,
        **{"models": tuple(f"{code}_core_news_{size}" for size in ("sm", "md", "lg")), "lemma_code": code, **fields},
    )


def _combining_forms(learned: str, own: str) -> dict[str, tuple[str, ...]]:
    """The Greek and Latin forms in the language's spelling, unless `own` gives others for a sense."""
    respelled = {}
    for sense, forms in senses(LEARNED_FORMS).items():
        text = " ".join(forms)
        for old, new in pairs(learned):
            text = text.replace(old, new)
        respelled[sense] = tuple(text.split())
    return respelled | senses(own)


def _completed(grammar: Grammar, order: Order, joints: Mapping[str, tuple[str, ...]], classes: WordClasses) -> Grammar:
    """With what follows from the word order, the joints and the word classes."""
    of = joints.get("of", ("",))[0]
    constructions = tuple(
        one._replace(template=one.template.replace("{of}", of))
        for one in order.constructions
        if grammar.definite_articles or "{the}" not in one.template
    )
    tests = ((classes.nouns, tags.NOUN), (classes.adjectives, tags.ADJECTIVE), (classes.adverbs, tags.ADVERB))
    class_endings = tuple((ending, tag) for endings, tag in tests for ending in endings.split() if ">" not in ending)
    return replace(grammar, constructions=constructions, joints=joints, class_endings=class_endings)
