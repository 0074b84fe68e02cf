"""Joining the translations of a head and its modifier as the target language does. The corpus votes on how."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.languages.grammar import Construction, with_endings
from extraction.terms.index import TermIndex
from extraction.terms.neighbours import COMPOUND
from extraction.terms.term import Term

# How many examples a construction's share counts for, against the corpus's for this modifier and for this head.
_MODIFIER_PRIOR, _HEAD_PRIOR = 2, 4
_UNLIKELY = 0.12  # of the likeliest construction's share
_RARE = 0.1
_USAGE = 0.08
_SEEN_TOGETHER = 1.3
# Other prepositions are mostly lost in a term ("machine à courant continu", "direct current machine").
_KEPT_JOINTS = ("without", "against", "between", "under", "and", "or")
_BESIDE_ITS_NOUN = 0.95
_LITERAL_JOINT = 0.55
_SAME_WORD = 6  # letters, after which two words differ only in their endings
_EVERYDAY = 5e-6
_NEW_WORD = 0.5  # the strength of a word that neither the corpus nor general vocabulary has

Step = tuple[str, str]  # a part of the source term, and its translation


@lru_cache(1 << 16)
def stems(language: Language, text: str) -> tuple[str, ...]:
    """The content words of a text, cut so that the forms of one word are equal."""
    words = (part for word in language.split(text) for part in word.split("-"))
    return tuple(language.word_key(word)[:_SAME_WORD] for word in words if word not in language.function_words)


def has_repeat(language: Language, text: str) -> bool:
    """Whether the text has a content word twice, in any inflection."""
    found = stems(language, text)
    return len(set(found)) < len(found)


class Phrase(NamedTuple):
    """A translation of some part of a source term."""

    text: str
    word_class: str
    head: str  # the word that others agree with
    strength: float  # from 0 to 1
    steps: tuple[Step, ...]
    parts: tuple[Term, ...]  # what the corpus has of it


class Builder:
    """Builds phrases of the target language from translated parts."""

    def __init__(self, index: TermIndex) -> None:
        self.index, self.language, self.grammar = index, index.language, index.language.grammar
        self.words, self.neighbours = index.morphology, index.neighbours
        self._contractions = [(re.compile(old), new) for old, new in self.grammar.contractions]
        self._link_starts = {link.rstrip("'") for link in self.language.links}
        self._voted = cache(self._vote)

    def phrase(self, term: Term, strength: float, source: str) -> Phrase:
        """A whole term as a part to build with. `source` is the text that it translates."""
        text = term.text
        is_name = tags.NAME in term.tags and self.words.general_frequency(text) < _EVERYDAY
        if source.islower() and text.istitle() and not (is_name or self.language.capitalises_nouns):
            text = text.lower()  # the corpus only has it in headings
        written = text.split(" ") if self.language.spaced else list(term.lemmas)
        head = written[self.language.head_place(term.tags) if len(written) == len(term.tags) else 0]
        if head == written[-1] and (len(written) == 1 or not self.grammar.adjectives_take_plural):
            text, head = text.removesuffix(head) + self.words.singular(head), self.words.singular(head)
            is_adjective = term.word_class == tags.ADJECTIVE and self.grammar.adjectives_take_plural
            text = text if self.language.spaced and (term.word_class == tags.NOUN or is_adjective) else term.text
        return Phrase(text, term.word_class, head, strength, ((source, text),), (term,) if term.frequency else ())

    def join(self, head: Phrase, modifier: Phrase, sense: str) -> Iterator[Phrase]:
        """The ways to say the two together. `sense` is that of the source's linking word, if it has one."""
        for text, share in self._texts(head, modifier, sense):
            for pattern, replacement in self._contractions:
                text = pattern.sub(replacement, text)
            is_one_word = " " not in text and self.language.spaced
            word_class = tags.NOUN if head.word_class in (tags.SUFFIX, tags.NAME) else head.word_class
            strength = head.strength * modifier.strength * share
            steps, parts = head.steps + modifier.steps, head.parts + modifier.parts
            yield Phrase(text, word_class, text if is_one_word else head.head, strength, steps, parts)

    def repeats(self, one: Phrase, other: Phrase) -> bool:
        """Whether the two have a content word in common, in any inflection."""
        return not set(stems(self.language, one.text)).isdisjoint(stems(self.language, other.text))

    def numbered(self, noun: Phrase, number: str, is_count: bool) -> Phrase:
        """The noun with its number.

        A number keeps its side: a count goes before its noun ("10 metres"), and a label after ("type 2").
        """
        text, space = noun.text, " " * self.language.spaced
        if is_count and number != "1" and " " not in text and self.grammar.adjectives_take_plural:
            text = self.words.plural(text)
        text = number + space + text if is_count else text + space + number
        return noun._replace(text=text, word_class=tags.NOUN, steps=(*noun.steps, (number, number)))

    def _texts(self, head: Phrase, modifier: Phrase, sense: str) -> Iterator[tuple[str, float]]:
        if modifier.word_class == tags.PREFIX or head.word_class == tags.SUFFIX:
            yield from self._affixed(head, modifier)
            return
        joints = self.grammar.joints.get(sense, ())
        if joints and sense != "of":
            text = self.grammar.joint_template.format(head=head.text, joint=joints[0], modifier=modifier.text)
            yield text, 1 if sense in _KEPT_JOINTS else _LITERAL_JOINT
        if joints and sense in _KEPT_JOINTS:
            return
        head_class = tags.NOUN if head.word_class == tags.NAME else head.word_class
        edges = self._edges(modifier.text)
        adjective, _, rest = head.text.partition(" ")
        if (
            rest
            and modifier.word_class == tags.NOUN
            and " " not in modifier.text
            and self._is_front_adjective(adjective)
        ):
            # A noun stands nearer the head than an adjective does: "primary frequency control".
            for text, share in self._texts(head._replace(text=rest), modifier, ""):
                yield f"{adjective} {text}", share
            return
        is_compound_head = adjective == head.head and rest.partition(" ")[0].partition("'")[0] in self._link_starts
        if is_compound_head and self.language.adjectives_follow and modifier.word_class == tags.ADJECTIVE:
            # An adjective may stand by its noun, ahead of the noun's complement: "vitesse moyenne du vent".
            for text, share in self._texts(head._replace(text=head.head), modifier, ""):
                if text.startswith(head.head):
                    yield f"{text} {rest}", share * _BESIDE_ITS_NOUN
        for construction, share in self._voted(head.head, head_class, *edges, modifier.word_class):
            filled = self._filled(construction.template, head, modifier)
            if filled:
                yield filled, share

    def _is_front_adjective(self, word: str) -> bool:
        return not self.language.head_first and self.words.word_class(word, tags.NOUN) == tags.ADJECTIVE

    def _edges(self, text: str) -> tuple[str, str]:
        words = text.split(" ")
        return words[0], words[-1]

    def _vote(
        self, head: str, head_class: str, first: str, last: str, modifier_class: str
    ) -> list[tuple[Construction, float]]:
        """The likely constructions for a head word and a modifier's first and last word, the likeliest with 1."""
        fitting = [
            one for one in self.grammar.constructions if (one.head, one.modifier) == (head_class, modifier_class)
        ]
        if not fitting:
            return []
        is_leading = first in self.grammar.leading_adjectives
        other_class = tags.ADJECTIVE if modifier_class == tags.ADJECTIVE else tags.NOUN
        unit, counts = self.words.unit, self.neighbours
        priors, of_modifier, of_head, together = np.zeros((4, len(fitting)))
        for place, construction in enumerate(fitting):
            head_is_first, joint = _shape(construction.template)
            priors[place] = 1 - construction.share if is_leading and len(fitting) == 2 else construction.share
            left, right = (unit(head), unit(first)) if head_is_first else (unit(last), unit(head))
            if "{modifiers}" in construction.template:
                priors[place] *= 0.3 + 20 * self._plural_share(right) ** 2
            before, after = (counts.before, counts.after) if head_is_first else (counts.after, counts.before)
            of_modifier[place] = after[right if head_is_first else left, joint, tags.NOUN]
            of_head[place] = before[left if head_is_first else right, joint, other_class]
            if construction.share < _RARE and not joint and other_class == tags.NOUN:
                # Two nouns side by side are mostly a tagger's slip, where the language seldom has them so.
                of_modifier[place], of_head[place] = of_modifier[place] / 4, of_head[place] / 4
            together[place] = left is not None and right is not None and counts.follows(left, right)
        # Constructions with one joint share its examples.
        joints = np.array([str(_shape(construction.template)) for construction in fitting])
        within = priors / ((joints[:, None] == joints) @ priors)
        shares = (of_modifier * within + _MODIFIER_PRIOR * priors) * np.sqrt(of_head * within / priors + _HEAD_PRIOR)
        shares /= shares.max()
        # A word that the corpus often uses as a modifier is the likelier one here too.
        usage = (1 + of_modifier.max()) ** _USAGE
        strengths = np.sqrt(shares) * usage * np.where(together, _SEEN_TOGETHER, 1)
        return [(fitting[place], float(strengths[place])) for place in np.flatnonzero(shares > _UNLIKELY)]

    def _plural_share(self, unit: int | None) -> float:
        forms = {} if unit is None else self.index.forms[unit]
        plural = sum(count for form, count in forms.items() if self.words.is_plural(form))
        return plural / (sum(forms.values()) + 1)

    def _filled(self, template: str, head: Phrase, modifier: Phrase) -> str | None:
        """The construction with these phrases in it; None if it cannot take them."""
        words = self.words
        is_word = " " not in modifier.text
        if "{+}" in template:
            return self._compound(modifier.text, head.text) if is_word and " " not in head.text else None
        if not is_word and ("{modifiers}" in template or ("{genitive}" in template and self.grammar.genitives)):
            return None
        is_apposition = template == "{head} {modifier}" and modifier.word_class == tags.NOUN
        if is_apposition and self.grammar.adjectives_take_plural and self.language.links and not is_word:
            return None  # only a single noun stands beside another without a link: "mot clé"
        text = modifier.text
        if modifier.word_class == tags.ADJECTIVE and modifier.head == self._edges(text)[1]:
            agreeing = words.agreeing(modifier.head, words.gender(head.head), words.is_plural(head.head))
            text = text.removesuffix(modifier.head) + agreeing
        article = ""
        if "{the}" in template:
            articles, gender = self.grammar.definite_articles, words.gender(modifier.head)
            plural_article = articles.get(f"{gender} plural") or articles["plural"]
            article = plural_article if words.is_plural(modifier.head) else articles[gender]
        plural = words.plural(text) if "{modifiers}" in template else ""
        cases = {"genitive": words.genitive(text), "possessed": words.possessed(head.text)}
        return template.format(head=head.text, modifier=text, modifiers=plural, the=article, **cases)

    def _compound(self, first: str, second: str) -> str:
        seen = self._compound_starts.get(self.words.unit(first), Counter())
        starts = [start for start, _ in seen.most_common()]
        starts += with_endings(first.lower(), self.grammar.compound_joints)
        words = [self._joined(start, second.lower()) for start in starts or [first.lower()]]
        word = next(filter(self.words.is_word, words), words[0])
        return word.capitalize() if self.language.capitalises_nouns else word

    def _joined(self, start: str, end: str) -> str:
        return f"{start}-{end}" if re.fullmatch(self.grammar.clashing_letters, start[-1:] + end[:1]) else start + end

    @cached_property
    def _compound_starts(self) -> dict[int | None, Counter[str]]:
        """For each word, how the corpus writes it as the first part of a compound."""
        index = self.index
        starts: dict[int | None, Counter[str]] = {}
        for unit in np.flatnonzero(index.length == 1).tolist():
            pieces, text = index.pieces[unit], index.texts[unit].lower()
            cut = text.find(index.texts[pieces[1]].lower()[:4], 3) if len(pieces) > 1 and "-" not in text else -1
            if cut > 0:
                starts.setdefault(pieces[0], Counter())[text[:cut]] += 1
        return starts

    def _affixed(self, head: Phrase, modifier: Phrase) -> Iterator[tuple[str, float]]:
        """The words made of a prefix and a word or suffix, with their strengths.

        A prefix with a word or a suffix. Free words take no suffix: "heartitis" is no word.
        """
        if modifier.word_class != tags.PREFIX or (" " in head.text and self.language.head_first):
            return
        prefix, rest = modifier.text, head.text.lower() if self.language.capitalises_nouns else head.text
        if head.word_class == tags.SUFFIX and rest[0] in "aeéiouä":
            prefix = prefix.removesuffix("o")
        text = prefix + rest
        if self.language.capitalises_nouns and head.word_class != tags.ADJECTIVE:
            text = text.capitalize()
        if not modifier.steps[0][0].endswith("-") and self.words.unit(text) is None:
            return  # a plain word of the source becomes a prefix only where the corpus has it so
        if self.words.is_word(text.partition(" ")[0]):
            yield text, 1
        elif head.word_class == tags.SUFFIX or self.language.compound_links is not None:
            yield text, _NEW_WORD**2
        elif len(prefix) > 2:  # "a-", "in-" and the like only go with certain words
            yield f"{prefix}-{rest}", _NEW_WORD


@cache
def _shape(template: str) -> tuple[bool, str]:
    """Whether the head comes first, and the joint as Neighbours names it."""
    between = re.sub(r"\{(head|possessed|modifiers?|genitive)\}", "", template)
    joint = between.replace("{the}", "the").replace("{+}", COMPOUND).strip()
    return template.startswith("{head}"), joint
