"""The corpus in figures, with advice."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import Count, Sum
from django.utils.translation import gettext as _

from bilexweb.corpora.models import Resource
from bilexweb.corpora.pairs import PairedDocuments, translated_words
from bilexweb.projects.models import Project

# Comparability and dictionary coverage, for "source" and "target". They need tagged text, so they come from a run.
Figures = dict[str, dict[str, float | None]]
FiguresOf = Callable[[Project], Figures | None]

_NO_FIGURES = dict.fromkeys(("comparability", "single", "complex"))
_SMALL_SIDE = 50_000  # words
_UNBALANCED = 2
_POOR = {"comparability": 0.5, "single": 0.2}
_MOSTLY_TRANSLATED = 0.5  # of the source side's words
_MOST_NAMED = 3


def overview(project: Project, figures: Figures | None, pairs: Sequence[PairedDocuments]) -> dict[str, Any]:
    """Each side's size today with its figures, how many times larger the larger side is, and advice."""
    totals = (
        project.documents.filter(suspected_language="")
        .values("language")
        .annotate(documents=Count("id"), total=Sum("words"))
    )
    sizes = {row["language"]: {"documents": row["documents"], "words": row["total"]} for row in totals}
    sides: list[dict[str, Any]] = []
    for side, code in zip(("source", "target"), project.codes, strict=False):
        size = sizes.get(code, {"documents": 0, "words": 0})
        measured = figures[side] if figures else _NO_FIGURES
        sides.append({"language": code, **size, **measured})
    words = [side["words"] for side in sides]
    balance = max(words) / min(words) if project.target_language and all(words) else None
    advice = _memory_advice(project)
    if balance and translated_words(pairs) < _MOSTLY_TRANSLATED * sides[0]["words"]:
        advice += _comparable_advice(project, sides, balance)
    sentence_pairs = sum(pair.sentence_pairs or 0 for pair in pairs)
    return {"sides": sides, "balance": balance, "sentence_pairs": sentence_pairs, "advice": advice}


def _memory_advice(project: Project) -> list[str]:
    """Bilex 1.0.0 stored a memory as two documents of one name, without its pairs."""
    memories = project.documents.filter(name__iendswith=".tmx", file_id="").values("name")
    on_both_sides = memories.annotate(sides=Count("language", distinct=True)).filter(sides=2).order_by("name")
    text = _("%(name)s is stored without its sentence pairs. Upload it again to add them.")
    return [text % memory for memory in on_both_sides[:_MOST_NAMED]]


def _comparable_advice(project: Project, sides: list[dict[str, Any]], balance: float) -> list[str]:
    """For terms whose translations must be found in documents that are only on the same subject."""

    def is_poor(figure: str) -> bool:
        return any(side[figure] is not None and side[figure] < _POOR[figure] for side in sides)

    advice = []
    if min(side["words"] for side in sides) < _SMALL_SIDE:
        advice.append(
            _("A side has fewer than 50,000 words, so many translations will not occur in it. Add documents.")
        )
    if balance > _UNBALANCED:
        advice.append(
            _("One side is more than twice the size of the other. Keep all of it, and add to the smaller if you can.")
        )
    if not project.resources.filter(kind=Resource.Kind.DICTIONARY).exists():
        advice.append(_("There is no dictionary. The default method works without one, but does better with one."))
    elif is_poor("single"):
        advice.append(_("The dictionaries translate few of the words. Add a larger general dictionary."))
    if is_poor("comparability"):
        advice.append(_("The sides share little vocabulary. Check that they are about the same subject."))
    return advice
