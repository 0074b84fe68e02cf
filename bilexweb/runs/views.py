from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from bilexweb.corpora.models import Discourse, Resource
from bilexweb.projects.permissions import project_for, project_page
from bilexweb.runs.models import Run, RunQuerySet
from extraction.alignment.options import Options
from extraction.pipeline.evaluation import RANKS

METHOD_SUMMARIES = {
    "combined": _("Every signal together. The best for review, and the only one with a confidence."),
    "direct": _("Compares contexts, carried across by the dictionary."),
    "interlingual": _("Goes through the dictionary entries that are used most like the term."),
    "centroid": _("Compares with the mean translation of the nearest dictionary entries."),
    "metasearch": _("Fuses the candidate lists of the nearest dictionary entries."),
    "thesaurus": _("Goes through the nearest concepts of a thesaurus."),
    "hierarchical": _("Goes through the nearest concepts of a thesaurus, and those that join them."),
    "compositional": _("Translates the parts, and keeps the combinations that occur."),
    "cognate": _("Compares spelling."),
    "transducer": _("Rewrites a word's letters as the dictionary's pairs do."),
    "encoder": _("Compares meaning with a pretrained multilingual encoder."),
}
CHOICE_NAMES = {
    "words": _("nearby words"),
    "sentences": _("three sentences"),
    "auto": _("automatic"),
    "log-likelihood": _("log-likelihood"),
    "mutual-information": _("mutual information"),
    "cubed-mutual-information": _("cubed mutual information"),
    "odds-ratio": _("odds ratio"),
    "cosine": _("cosine"),
    "jaccard": _("weighted Jaccard"),
    "frequency": _("by frequency"),
    "equal": _("equally"),
    "none": _("do not split"),
    "mean-score": _("mean of scores"),
    "harmonic-rank": _("harmonic mean of ranks"),
    "weighted": _("weighted rewriting"),
    "ostia": _("OSTIA"),
    "ostia-published": _("OSTIA, as published"),
}
_GROUP_NAMES = {"all": _("All terms"), "single": _("Single words"), "complex": _("Complex terms")}
_CHARTED = 8
_RUNS_PER_PAGE = 30


def _form_context() -> dict[str, Any]:
    options = [
        {
            **option.metadata,
            "name": option.name,
            "default": option.default,
            "label": option.metadata["label"].render(gettext),
            "is_flag": option.type is bool,
            "step": "0.05" if option.type is float else "1",
            "choices": [(choice, CHOICE_NAMES.get(choice, choice)) for choice in option.metadata.get("choices", ())],
        }
        for option in fields(Options)
        if option.name != "method"
    ]
    return {"options": options, "methods": METHOD_SUMMARIES, "discourses": Discourse.choices}


def _described(runs: Iterable[Any]) -> list[Run]:
    """The runs, each with `changes`: the settings that matter to its method and differ from the defaults."""
    runs = list(runs)
    for run in runs:
        run.changes = _changed_settings(run)
    return runs


def _page_of(request: HttpRequest, runs: RunQuerySet) -> "Page[Run]":
    return Paginator(runs.without_inputs().select_related("user"), _RUNS_PER_PAGE).get_page(request.GET.get("page"))


def _one_for_each_setting(runs: RunQuerySet) -> list[Run]:
    """Of the runs that have the same settings, only the newest."""
    newest = runs.order_by("options", "discourse", "-id").distinct("options", "discourse")
    return _described(Run.objects.filter(pk__in=newest.values("id")).without_inputs())


def _changed_settings(run: Run) -> list[str]:
    changes = []
    for option in fields(Options):
        value = run.options.get(option.name, option.default)
        matters = option.name != "method" and run.options["method"] in option.metadata["methods"]
        if matters and value != option.default:
            changes.append(f"{option.name}={value}")
    if run.discourse:
        changes.append(run.get_discourse_display())
    return changes


def _chart_points(precisions: list[float]) -> str:
    """The points of an SVG polyline, for the precision in percent at each rank."""
    return " ".join(f"{40 + 30 * place},{270 - 2.5 * precision:.1f}" for place, precision in enumerate(precisions))


@require_safe
def runs(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    page = _page_of(request, Run.objects.filter(project=project).exclude(kind=Run.Kind.EVALUATION))
    context = {
        "page": page,
        "runs": _described(page),
        "current": Run.objects.current(project),
        "has_documents": project.documents.exists(),
    }
    return project_page(request, project, "runs/runs.html", **context, **_form_context())


@require_safe
def evaluation(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    runs = Run.objects.filter(project=project)
    page = _page_of(request, runs.filter(kind=Run.Kind.EVALUATION))
    evaluations = _described(page)
    group = request.GET.get("group", "all")
    groups = {}
    results = []
    for run in evaluations:
        for row in run.measures["groups"] if run.measures else ():
            name = row["group"]
            groups[name] = _GROUP_NAMES.get(name) or gettext("Frequency %s") % name
            if name == group:
                at_ranks = [row["precision"][rank - 1] for rank in RANKS]
                results.append({"run": run, **row, "at": at_ranks, "points": _chart_points(row["precision"])})
    return project_page(
        request,
        project,
        "runs/evaluation.html",
        page=page,
        unfinished=[run for run in evaluations if run.status != Run.Status.DONE],
        results=results,
        charted=results[:_CHARTED],
        ranks=[(rank, 10 + 30 * rank) for rank in RANKS],
        levels=[(level, 270 - level * 5 // 2) for level in range(0, 101, 25)],
        groups=groups,
        group=group,
        references=project.resources.filter(kind=Resource.Kind.REFERENCE).only("project", "name", "size"),
        past=_one_for_each_setting(runs.filter(kind=Run.Kind.FULL, status=Run.Status.DONE)),
        **_form_context(),
    )
