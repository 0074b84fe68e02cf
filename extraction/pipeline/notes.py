"""What a run tells its user about the terms, dictionaries and suggestions that it was given."""

from collections.abc import Sequence

from extraction.alignment.combined.ranker import Combined
from extraction.alignment.method import Method
from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.alignment.task import Task
from extraction.languages import get_language
from extraction.messages import InputError, Message
from extraction.suggestions.lists import SuggestionList
from extraction.terms.term import Term


def absent_term(text: str, code: str) -> Message:
    """The note that a requested term is not in the documents of this language."""
    return Message("“{term}” is absent from the {language} documents.", term=text, language=get_language(code).name)


def describe_empty_target(task: Task) -> list[Message]:
    """The note that a run had no target documents, unless it had no target language either."""
    if task.target.code == task.source.code:
        return []
    return [
        Message(
            "There are no {language} documents yet. Only dictionaries, the termbase and suggestions give candidates.",
            language=task.target.language.name,
        )
    ]


def check_dictionaries(task: Task, decisions: Decisions = UNDECIDED) -> list[Message]:
    """A note for each dictionary that matches nothing. Raises InputError if the method cannot do without one."""
    matching = set(task.listed.links.values())
    unused = [
        Message("None of its pairs occurs in both sides' documents. Check its languages and columns.", file=name)
        for name, pairs in task.knowledge.dictionaries.items()
        if name not in matching and not task.locate({name: pairs}).links
    ]
    needs_one = task.options.method in ("direct", "interlingual", "centroid", "metasearch", "compositional")
    if unused and needs_one and not task.known_links(decisions):
        raise InputError(unused[0].template, **unused[0].values)
    return unused


def describe_suggestions(method: Method, lists: Sequence[SuggestionList], terms: Sequence[Term]) -> list[Message]:
    """A note for each list that the method was built with: how many of the terms it covers, and its trust."""
    if not isinstance(method, Combined):
        return [Message("Only the combined method uses suggestions.", file=listed.name) for listed in lists]
    notes = []
    for located, trust in method.model.suggestions:
        name, covered = located.listed.name, sum(bool(located.rows_of(term)) for term in terms)
        if covered:
            figures = {"covered": covered, "terms": len(terms), "trust": round(100 * trust)}
            notes.append(
                Message("Suggestions for {covered} of {terms} terms, trusted at {trust}%.", file=name, **figures)
            )
        else:
            notes.append(Message("It suggests nothing for these terms. Check its languages and columns.", file=name))
    return notes
