"""Phrases and compounds built from the translations of their parts, in every bracketing."""

import math
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from extraction.alignment.building import Phrase, Step, has_repeat
from extraction.alignment.combined.features import AGAINST, FOR, Feature
from extraction.alignment.combined.glossary import Glossary, parts_of
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.parts import MOST_ATOMS, sense_names
from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.messages import Message
from extraction.similarity import row_of
from extraction.terms.neighbours import COMPOUND
from extraction.terms.phrases import as_term, phrase_key
from extraction.terms.term import NO_UNIT, Term

_MOST_FOR_A_PART, _MOST = 6, 14
_WEAK = 0.12  # of the strongest
_OTHER_CLASS = 0.6
_THROUGH_NOUN = 0.65  # "rotorique" as "rotor"
_BOUND_FORM, _PLAIN_WORD = 0.8, 0.6  # for a Greek or Latin form: another such, and a word that says the same
_AS_PREFIX = 0.6
_ODD_BRACKETS = 0.4
_NOUNS = (tags.NOUN, tags.NAME)


class Composed(Proposer):
    """Proposes the phrases that the translations of a term's parts make together."""

    composed = Feature(FOR)
    odd_construction = Feature(AGAINST)
    composed_attested = Feature(FOR)
    order = 60

    @staticmethod
    def needs(task: Task, source: Term) -> Iterable[Term]:
        return parts_of(task, source).values()

    def propose(self, source: Term) -> Iterator[Proposal]:
        atoms = _atoms(self.task, source)
        if not 1 < len(atoms) <= MOST_ATOMS:
            return
        phrases = _Chart(self.task, source, atoms, self.glossary).composed(0, len(atoms), _MOST)
        strongest: dict[frozenset[Step], float] = {}
        for phrase in phrases:
            term = as_term(self.task.target, phrase.text, phrase.word_class)
            values = {self.composed: phrase.strength / phrases[0].strength}
            # Against the likeliest way to join the same words, which only the corpus can tell.
            best = strongest.setdefault(frozenset(phrase.steps), phrase.strength)
            values[self.odd_construction] = math.log(best / phrase.strength)
            values[self.composed_attested] = term.frequency > 0
            in_order = sorted(phrase.steps, key=lambda step: source.text.lower().find(step[0][:4].lower().strip("-")))
            steps = ", ".join(f"{part} → {translation}" for part, translation in in_order)
            reason = None if term.frequency else Message("Built from its parts: {steps}", steps=steps)
            yield Proposal(term, values, reason, phrase.parts)


class _Atom(NamedTuple):
    word_class: str
    text: str  # of a number
    joint: str  # with the atom before it: "", COMPOUND inside a word, or the sense of a preposition or conjunction


def _atoms(task: Task, source: Term) -> list[_Atom]:
    """The smallest parts of a term, in the order of Parts.term_atoms; none if its words cannot be told apart."""
    index, parts = task.source, task.source_parts
    by_word = parts.atoms_by_word(source)
    classes = [tags.word_class(tag) for tag in source.tags if tag in tags.CONTENT]
    if len(classes) != len(by_word):
        return []
    joints = _joints(task, source)
    for place in range(len(classes) - 1) if index.language.head_first else ():
        # Taggers confuse the two words that open a noun phrase: "haute tension", "aimants permanents".
        if (joints[place] or not place) and not joints[place + 1]:
            word = source.words[place]
            if index.morphology.is_leading(source.lemmas[place]):
                classes[place : place + 2] = tags.ADJECTIVE, tags.NOUN
            elif classes[place + 1] in _NOUNS and word != NO_UNIT and index.word_classes[word] == tags.NOUN:
                classes[place] = tags.NOUN
    atoms = []
    for word_class, joint, lemma, of_word in zip(classes, joints, source.lemmas, by_word, strict=True):
        written = lemma.split("-") if lemma.count("-") == len(of_word) - 1 else [""] * len(of_word)
        for place, (atom, text) in enumerate(zip(of_word, written, strict=True)):
            of_atom = index.word_classes[atom] if len(of_word) > 1 and atom < len(index) else word_class
            atoms.append(_Atom(tags.NUMBER if text.isdigit() else of_atom, text, COMPOUND if place else joint))
    return atoms


def _joints(task: Task, source: Term) -> list[str]:
    """For each content word, the sense of what links it to the one before."""
    language = task.source.language
    senses = {word: sense for sense, words in reversed(list(language.grammar.joints.items())) for word in words}
    linking = (language.links.get(word, word) for word in language.split(source.text))
    in_turn = (senses[word] for word in linking if word in senses)
    joints, joint = [], ""
    for tag in source.tags:
        if tag in tags.CONTENT:
            joints.append(joint)
            joint = ""
        elif tag in (tags.LINK, tags.FUNCTION, tags.AND) and not joint:
            joint = next(in_turn, "")
    return joints


class _Chart:
    """The best translations of each run of a term's atoms. A known sub-term is translated whole."""

    def __init__(self, task: Task, source: Term, atoms: list[_Atom], glossary: Glossary) -> None:
        self.task, self.atoms, self.glossary = task, atoms, glossary
        self.builder, self.parts = task.builder, task.source_parts
        self.terms = parts_of(task, source)
        self.segments = self.parts.segments(source)
        self.has_repeat = has_repeat(task.source.language, source.text)
        self.translations = cache(self._translations)

    def _translations(self, start: int, end: int) -> list[Phrase]:
        if end - start == 1 and self.atoms[start].word_class == tags.NUMBER:
            return []  # it only goes with the word beside it
        parts = [part for part, first, last in self.segments if (first, last) == (start, end)]
        known = [phrase for part in parts for phrase in self._known(part, self._word_class(start, end))]
        return self._best(known, _MOST_FOR_A_PART) if known else self.composed(start, end, _MOST_FOR_A_PART)

    def composed(self, start: int, end: int, count: int) -> list[Phrase]:
        numbers = [place for place in range(start, end) if self.atoms[place].word_class == tags.NUMBER]
        if len(numbers) == 1 and end - start == 2:
            return self._numbered(numbers[0], start if numbers[0] > start else start + 1)
        phrases: list[Phrase] = []
        for cut in range(start + 1, end):
            likelihood = self._likelihood(start, cut, end) * self._respect_for_sub_terms(start, cut, end)
            if not likelihood:
                continue
            sides = [(start, cut), (cut, end)]
            head, modifier = sides if self._head_is_first(start, cut, end) else sides[::-1]
            joint = self.atoms[cut].joint
            for one, other in product(self._heads(*head), self._modifiers(*modifier)):
                if self.has_repeat or not self.builder.repeats(one, other):
                    phrases += self.builder.join(_weakened(one, likelihood), other, joint)
        return self._best(phrases, count)

    def _numbered(self, number: int, noun: int) -> list[Phrase]:
        text = self.atoms[number].text
        return [self.builder.numbered(phrase, text, number < noun) for phrase in self.translations(noun, noun + 1)]

    def _likelihood(self, start: int, cut: int, end: int) -> float:
        """The bracketing's likelihood: a word is cut after its phrase, and a phrase at its preposition."""
        joints = {atom.joint for atom in self.atoms[start + 1 : end]}
        joint = self.atoms[cut].joint
        if joint == COMPOUND:
            return float(joints == {COMPOUND})
        if not joint and cut - start > 1 and self._leads(cut - 1) and self._word_class(start, cut) != tags.ADJECTIVE:
            return 0
        is_dangling = joint and self._word_class(start, cut) == tags.ADJECTIVE
        return _ODD_BRACKETS if is_dangling or (not joint and joints - {"", COMPOUND}) else 1

    def _respect_for_sub_terms(self, start: int, cut: int, end: int) -> float:
        """From 0 to 1: low if the cut goes through a sub-term that is far commoner than any that it leaves whole."""
        whole = broken = 0
        for part, first, last in self.segments:
            if part in self.terms and start <= first < last - 1 < end and last - first < end - start:
                if first < cut < last:
                    broken = max(broken, self.terms[part].frequency)
                else:
                    whole = max(whole, self.terms[part].frequency)
        return min(math.sqrt((whole + 1) / (broken + 1)), 1)

    def _leads(self, place: int) -> bool:
        """Whether the atom is an adjective of what comes after it."""
        atom = self.atoms[place]
        return atom.word_class == tags.ADJECTIVE and bool(atom.joint or not self.task.source.language.adjectives_follow)

    def _head_is_first(self, start: int, cut: int, end: int) -> bool:
        language, joint = self.task.source.language, self.atoms[cut].joint
        left, right = self._word_class(start, cut), self._word_class(cut, end)
        if joint == COMPOUND:
            is_bound = any(part >= len(self.task.source) for part, first, _ in self.segments if start <= first < end)
            return language.head_first and not is_bound and left in _NOUNS
        if joint:
            return language.grammar.head_before_link
        if language.head_first:
            return left != tags.ADVERB and not (left == tags.ADJECTIVE and right in _NOUNS)
        return False

    def _word_class(self, start: int, end: int) -> str:
        classes = [atom.word_class for atom in self.atoms[start:end]]
        return classes[-1] if len(classes) == 1 or set(classes).isdisjoint(_NOUNS) else tags.NOUN

    def _known(self, part: int, word_class: str) -> Iterator[Phrase]:
        if part in self.terms:
            source = self.terms[part]
            for term, strength in self.glossary[source]:
                phrase = self.builder.phrase(term, strength, source.text)
                if self.task.target.language.split(term.text)[0] in self.task.target.language.function_words:
                    continue  # "en bas" joins nothing by the language's constructions
                if phrase.word_class == tags.VERB != word_class:  # many a noun is more often a verb
                    if not self.builder.grammar.verbs_serve_as_nouns:
                        continue
                    phrase = phrase._replace(word_class=word_class, strength=strength * _OTHER_CLASS)
                yield phrase
        elif len(self.task.source) <= part < self.parts.size:
            yield from self._combining_forms(part, self.parts.name(part))

    def _combining_forms(self, part: int, name: str) -> Iterator[Phrase]:
        """The target's forms of a sense. `name` is the source's."""
        target = self.task.target
        for form in target.language.combining_forms.get(sense_names()[part - len(self.task.source)], ()):
            text = form.strip("-")
            if text == form:
                term = as_term(target, form, self.builder.words.word_class(form, tags.NOUN))
                yield self.builder.phrase(term, _PLAIN_WORD, name)
            elif form.startswith("-") == name.startswith("-"):
                word_class = tags.SUFFIX if form.startswith("-") else tags.PREFIX
                strength = _BOUND_FORM * (1 if text[:2] == name.strip("-")[:2] else 0.8)
                yield Phrase(text, word_class, text, strength, ((name, form),), ())

    def _heads(self, start: int, end: int) -> list[Phrase]:
        """The translations that can head a phrase. An adjective stands in for a noun only if no noun is known."""
        phrases = self.translations(start, end)
        if self._word_class(start, end) not in _NOUNS:
            return phrases
        nouns = [phrase for phrase in phrases if phrase.word_class not in (tags.ADJECTIVE, tags.ADVERB)]
        return nouns or [phrase._replace(word_class=tags.NOUN) for phrase in phrases if " " not in phrase.text]

    def _modifiers(self, start: int, end: int) -> list[Phrase]:
        """The translations that can modify a head. A relational adjective may become a noun, and the reverse."""
        phrases = list(self.translations(start, end))
        for part, first, last in self.segments:
            if (first, last) == (start, end) and part < len(self.task.source):
                for noun in row_of(self.parts.nouns, part)[0].tolist():
                    phrases += [_weakened(one, _THROUGH_NOUN) for one in self._known(noun, tags.NOUN)]
                for sense in row_of(self.parts.senses, part)[0].tolist():  # "half" may be "demi-"
                    forms = self._combining_forms(len(self.task.source) + sense, self.parts.name(part))
                    phrases += [_weakened(form, _AS_PREFIX) for form in forms if form.word_class == tags.PREFIX]
        phrases += [adjective for phrase in phrases[:3] for adjective in self._adjectives(phrase)]
        return self._best(phrases, _MOST_FOR_A_PART)

    def _adjectives(self, noun: Phrase) -> Iterator[Phrase]:
        """The noun's adjectives that the corpus has. The rules alone would make "ventral" of "vent"."""
        target, words = self.task.target, self.builder.words
        if noun.word_class != tags.NOUN:
            return
        feminine = words.agreeing(noun.text, "f")
        if feminine != noun.text and noun.parts and feminine in noun.parts[0].forms:  # so it is an adjective too
            yield noun._replace(word_class=tags.ADJECTIVE, strength=noun.strength * 1.01)
        for text in target.language.adjectives_of(noun.text):
            unit = words.unit(text) if words.is_word(text) else None
            if unit is not None and target.tags[unit] == tags.ADJECTIVE and target.frequency[unit]:
                yield self.builder.phrase(target.term(unit), noun.strength * _OTHER_CLASS, noun.steps[0][0])

    def _best(self, phrases: list[Phrase], count: int) -> list[Phrase]:
        """The strongest phrases, with one of those that differ only in articles or number."""
        best: dict[str, Phrase] = {}
        for phrase in sorted(phrases, key=lambda phrase: -phrase.strength):
            if len(best) == count or (best and phrase.strength < _WEAK * next(iter(best.values())).strength):
                break
            best.setdefault(phrase_key(self.task.target.language, phrase.text), phrase)
        return list(best.values())


def _weakened(phrase: Phrase, factor: float) -> Phrase:
    return phrase._replace(strength=phrase.strength * factor)
