"""Acronyms, through their long forms on both sides."""

from collections.abc import Iterator

from extraction.alignment.combined.features import FOR, TOO_RARE, Feature, set_to
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.spelling import squash
from extraction.terms.acronyms import initials
from extraction.terms.term import Term

_MOST_TRANSLATIONS = 4


class Acronym(Proposer):
    """Proposes the translations of an acronym's long form, and their acronyms."""

    long_form = Feature(FOR)
    source_initials = set_to(-4, because=TOO_RARE)  # the acronym itself, though its translation has other initials
    same_acronym = set_to(1, because=TOO_RARE)
    order = 30

    @staticmethod
    def needs(task: Task, source: Term) -> list[Term]:
        long_form = task.source.acronyms.long_forms.get(squash(source.text))
        return [long_form] if long_form else []

    def propose(self, source: Term) -> Iterator[Proposal]:
        ours, theirs = self.task.source.acronyms, self.task.target.acronyms
        for long_form in self.needs(self.task, source):
            for term, strength in self.glossary[long_form][:_MOST_TRANSLATIONS]:
                steps = f"{long_form.text} → {term.text}"
                reason = Message("Through the long form: {steps}", steps=steps)
                short = self.target(theirs.short_form(term) or initials(term), source)
                if short.frequency and short.text.isupper():
                    yield Proposal(short, {self.long_form: strength}, reason)
                yield Proposal(term, {self.long_form: strength}, reason)
            translations = self.glossary[long_form]
            unchanged = self.target(source.text, source)
            if translations and initials(translations[0].term) != initials(long_form) and not unchanged.frequency:
                yield Proposal(unchanged, {self.source_initials: 1})
        # Many acronyms are the same in both languages, and then the target corpus may spell one out.
        short_form = ours.short_form(source) or source.text
        spelled_out = theirs.long_forms.get(squash(short_form))
        if spelled_out and not short_form.islower():
            reason = Message("Abbreviated as {acronym} in the target documents", acronym=short_form)
            yield Proposal(spelled_out, {self.same_acronym: 1}, reason)
