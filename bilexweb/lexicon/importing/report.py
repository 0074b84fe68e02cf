"""What a preview or an import tells the user, as the result of its job."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from bilexweb.corpora.reading import MOST_PROBLEMS
from bilexweb.jobs.kinds import Result
from bilexweb.lexicon.differences import Difference
from bilexweb.lexicon.importing.planning import Outcome, Part, Planner
from bilexweb.lexicon.importing.reading import deleted_entry
from extraction.formats.termbases.entries import Entry
from extraction.languages.pair import LanguagePair
from extraction.messages import Message

_SAMPLE = 15
_MOST_CHANGED_ENTRIES = 200  # that the report shows
_MOST_DIFFERENCES = 30  # of one entry
_LONGEST_SHOWN = 500


class Planned(NamedTuple):
    concept: int | None  # None for a new entry
    parts: list[Part]
    outcome: Outcome


def report_of(planner: Planner, plan: list[Planned]) -> Result:
    """The counts, changes, conflicts and problems of a plan. Every conflict is listed, since each needs a choice."""
    termbase, languages = planner.termbase, planner.languages
    kinds = [(part, one.outcome.kind) for one in plan for part in one.parts]
    counts = Counter(kind for _, kind in kinds)
    terms = [term for entry in termbase.entries for term in entry.terms]
    fields = Counter(name for entry in termbase.entries for name in entry.fields)
    fields.update(name for term in terms for name in term.fields)
    fields.update(name for entry in termbase.entries for held in entry.language_fields.values() for name in held)
    changed = [one for one in plan if one.outcome.differences]

    def about(one: Planned) -> dict[str, Any]:
        return {"entry": one.concept, "terms": _sides(languages, one.outcome.entry)}

    report = {
        **{name: counts[name] for name in ("added", "merged", "unchanged")},
        "skipped": len(termbase.skipped) + counts["skipped"],
        "deprecated": sum(term.is_deprecated for term in terms),
        "languages": Counter(term.tag for term in terms).most_common(MOST_PROBLEMS),
        "fields": fields.most_common(MOST_PROBLEMS),
        "sample": [[kind, *_sides(languages, planner.entry_of(part))] for part, kind in sorted(kinds)[:_SAMPLE]],
        "changes": [
            about(one) | {"differences": list(map(_shortened, one.outcome.differences[:_MOST_DIFFERENCES]))}
            for one in changed[:_MOST_CHANGED_ENTRIES]
        ],
        "more_changes": len(changed[_MOST_CHANGED_ENTRIES:]),
        "conflicts": [about(one) | _shortened(conflict) for one in plan for conflict in one.outcome.conflicts],
        "pair": list(languages),
        "rows": termbase.preview,
        "columns": termbase.columns,
        "problems": [],
        "more_problems": 0,
    }
    gone = [deleted_entry(planner.entry_of(part).line) for part, kind in kinds if kind == "skipped"]
    add_problems(report, termbase.not_kept + termbase.skipped + gone)
    return report


def add_problems(report: Result, messages: Iterable[Message]) -> None:
    """Puts the messages first among the report's problems. Those past the limit are only counted."""
    problems = [message.to_json() for message in messages] + report["problems"]
    report["problems"] = problems[:MOST_PROBLEMS]
    report["more_problems"] += len(problems[MOST_PROBLEMS:])


def _sides(languages: LanguagePair, entry: Entry) -> list[str]:
    """The source terms and the target terms."""
    return ["; ".join(term.text for term in entry.terms_in(code)) for code in languages]


def _shortened(difference: Difference) -> dict[str, Any]:
    texts = {"before": difference["before"], "after": difference["after"]}
    return {**difference} | {
        name: text[:_LONGEST_SHOWN] + "…" * (len(text) > _LONGEST_SHOWN) for name, text in texts.items()
    }
