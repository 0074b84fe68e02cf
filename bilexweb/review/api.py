from typing import Any

from django.db import transaction
from django.db.models import Case, When
from django.http import Http404, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import Pages, validated
from bilexweb.corpora.api import check_side
from bilexweb.jobs.api import JOB_ANSWERS, FileSerializer, job_answer, received_upload
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.models import Role
from bilexweb.projects.permissions import MemberView, ProjectView
from bilexweb.projects.services import lock_termbase
from bilexweb.review import activity, bulk, deprecation, evidence, sentences, serializers, services
from bilexweb.review.conflicts import Precondition
from bilexweb.review.downloads import term_list, term_table
from bilexweb.review.languages import add_target_language
from bilexweb.review.marks import MarkedList, read_marked_list
from bilexweb.review.models import Change
from bilexweb.review.terms import LISTED_FIELDS, TermFilterSerializer, keys_of_term, listed_terms, remove_own_term
from bilexweb.runs.execution.lookup import Correction, correct_term
from bilexweb.runs.models import Candidate, RankedTerm, Run, Unit
from extraction.spelling import search_key, squash

_COMPLETIONS = 10
_LARGE_RUN_FIELDS = ("inputs", "files", "notes", "options", "figures", "measures", "document_pairs")


class LongPages(Pages):
    max_page_size = 100_000


class Terms(ProjectView):
    serializer_class = serializers.TermSerializer
    pagination_class = LongPages

    @extend_schema(parameters=[TermFilterSerializer], responses=serializers.TermSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The source terms of the current run, best distinct concepts first, each acronym after its full form."""
        filters = validated(TermFilterSerializer, request.query_params)
        terms = listed_terms(self.project, Run.objects.current(self.project), filters)
        return self.get_paginated_response(self.paginate_queryset(terms.values(*LISTED_FIELDS)))


class TermTable(ProjectView):
    @extend_schema(parameters=[TermFilterSerializer], responses={(200, "text/csv"): bytes})
    def get(self, request: Request, id: int) -> HttpResponse:
        """The same terms as a table of one column. With a column of translations added, it can be uploaded again."""
        filters = validated(TermFilterSerializer, request.query_params)
        terms = listed_terms(self.project, Run.objects.current(self.project), filters)
        return term_table(self.project, terms.values_list("text", flat=True))


class TermList(ProjectView):
    kind = "csv"

    @extend_schema(parameters=[TermFilterSerializer], responses={(200, "application/octet-stream"): bytes})
    def get(self, request: Request, id: int) -> HttpResponse:
        """The same terms with frequency, variants and a context, and empty columns for a client's marks."""
        filters = validated(TermFilterSerializer, request.query_params)
        return term_list(self.project, filters, self.kind)


class MarkedTermList(ProjectView):
    @extend_schema(request={"multipart/form-data": FileSerializer}, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Send such a list back with its marks. The result counts `kept`, `not_a_term` and `comments`, and has the
        `batch` to undo."""
        upload = received_upload(request, self.project, validated(FileSerializer, request.data)["file"])
        return job_answer(request, enqueue(read_marked_list, self.project, MarkedList(**upload, user=self.user.pk)))


class TargetLanguages(ProjectView):
    writer = Role.OWNER

    @extend_schema(request=serializers.TargetLanguageSerializer, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Add a target language. The result names the `project` that has it: this one if it had none.

        Otherwise a new project feeds the same termbase. It has this one's members, source documents, lists,
        corrections and "not a term" verdicts. If this project has a run, a run like it is started.
        """
        given = validated(serializers.TargetLanguageSerializer, request.data)
        return job_answer(request, add_target_language(self.project, self.user, **given))


class TermView(MemberView[RankedTerm]):
    queryset = RankedTerm.objects.filter(run__status=Run.Status.DONE).defer(
        *(f"run__{name}" for name in _LARGE_RUN_FIELDS)
    )
    path = "run__project"


class TermDetail(TermView):
    @extend_schema(responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """All that the review page shows of a term: candidates, decisions, comments and first examples."""
        return Response(evidence.open_term(self.project, self.subject))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        """Take one of your own terms out of the list again. 409 if it is another kind, or has decisions."""
        remove_own_term(self.project, self.subject)
        return Response(status=204)


class Candidates(TermView):
    serializer_class = serializers.CandidateSerializer

    @extend_schema(responses=serializers.CandidateSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """A term's candidates, in one page."""
        candidates: Any = evidence.candidates_of(self.project, self.subject)
        return self.get_paginated_response(self.paginate_queryset(candidates))


class TermSentencePairs(TermView):
    @extend_schema(parameters=[serializers.SentencePairQuerySerializer], responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """Up to five sentence pairs with the term and this target. Every second of a side's `pieces` is the term."""
        target = validated(serializers.SentencePairQuerySerializer, request.query_params)["target"]
        pairs = sentences.SentencePairs(self.subject, target)
        return Response({"results": pairs.to_json(sentences.load_sentences([pairs]))})


class TermCorrection(TermView):
    @extend_schema(request=serializers.CorrectionSerializer, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Correct a source term, and get its candidates.

        Another word or phrase of the documents is added beside it. Any other text becomes its spelling, in later runs
        too, and the result says `respelled`.
        """
        text = validated(serializers.CorrectionSerializer, request.data)["text"]
        correction = Correction(term=self.subject.extracted_text, text=text)
        return job_answer(request, enqueue(correct_term, self.project, correction))


class Comments(TermView):
    serializer_class = serializers.CommentSerializer

    def post(self, request: Request, id: int) -> Response:
        """Comment on a term. The comment stays with the term through later runs."""
        text, term = validated(serializers.CommentSerializer, request.data)["text"], self.subject
        with transaction.atomic():
            lock_termbase(self.project)  # see activity.Cursor
            comment = self.project.comments.create(
                source=term.text, source_key=squash(term.text), text=text, user=self.user
            )
        return Response(evidence.comment_json(comment), 201)


def _decide(view: MemberView[Any], pair: services.KeyedPair, given: dict[str, Any]) -> Response:
    pair.entry = given["entry"]
    verdict, precondition = given["verdict"] or "", Precondition(given["expected"], given["seen"])
    return Response(
        services.decide(view.project, view.user, pair, verdict, precondition, given["batch"], given["instead_of"])
    )


class CandidateDecision(MemberView[Candidate]):
    queryset = Candidate.objects.filter(term__run__status=Run.Status.DONE).defer(
        "term__pair_examples", *(f"term__run__{name}" for name in _LARGE_RUN_FIELDS)
    )
    path = "term__run__project"

    @extend_schema(request=serializers.VerdictSerializer, responses=serializers.DecisionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Accept or reject a candidate. A colleague's different verdict gives 409, unless `expected` or `seen`."""
        return _decide(
            self, services.KeyedPair.of(self.subject), validated(serializers.VerdictSerializer, request.data)
        )


class Decisions(ProjectView):
    serializer_class = serializers.DecisionSerializer

    @extend_schema(responses=serializers.DecisionSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every decision that stands, oldest first."""
        return self.listing(self.project.decisions.exclude(verdict="").select_related("user"))

    @extend_schema(request=serializers.PairVerdictSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Decide a pair by its words, listed or not; or, with no `target`, say something of the term itself."""
        given = validated(serializers.PairVerdictSerializer, request.data)
        pair = services.KeyedPair(given["source"], given["target"], keys_of_term(self.project, given["source"]))
        return _decide(self, pair, given)


class History(ProjectView):
    serializer_class = serializers.ChangeSerializer

    @extend_schema(responses=serializers.ChangeSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every change to a decision, newest first."""
        return self.listing(Change.objects.filter(decision__project=id).select_related("user").defer("removal"))


class Undo(ProjectView):
    @extend_schema(request=serializers.BatchSerializer, responses=dict)
    def post(self, request: Request, id: int) -> Response:
        """Revert a batch of changes. Pairs that were decided again since are `kept`."""
        batch = validated(serializers.BatchSerializer, request.data)["batch"]
        return Response(services.undo(self.project, self.user, batch))


class BulkAccept(ProjectView):
    @extend_schema(parameters=[serializers.PreviewSerializer], responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """Preview: the first candidates of open terms with at least this confidence, least sure first.

        It takes the filters of the term list. `unattested` counts those that the target documents lack, which are only
        listed if asked for. `deprecated` counts those that the lexicon rules out, which are never accepted in bulk.
        `ambiguous` counts those that could join several entries, which are left for a person to choose.
        """
        given = validated(serializers.PreviewSerializer, request.query_params)
        return Response(bulk.preview(self.project, given.pop("confidence"), given.pop("unattested"), given))

    @extend_schema(request=serializers.BulkSerializer, responses=serializers.AcceptedSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Accept previewed candidates as one batch, except for terms that were decided meanwhile."""
        given = validated(serializers.BulkSerializer, request.data)
        pairs = bulk.pairs_by_id(self.project, given.get("candidates", ()), given["unattested"])
        pairs += bulk.pairs_by_words(self.project, given.get("pairs", ()))
        return Response(bulk.accept_all(self.project, self.user, pairs))


class BulkVerdict(ProjectView):
    @extend_schema(request=serializers.BulkVerdictSerializer, responses=serializers.AcceptedSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Keep terms, or say that they are none, as one batch. Those that were decided meanwhile are skipped."""
        given = validated(serializers.BulkVerdictSerializer, request.data)
        terms = bulk.pairs_by_words(self.project, [{"source": text, "target": ""} for text in given["terms"]])
        judged = bulk.judge_all(self.project, self.user, [(term, given["verdict"]) for term in terms])
        changed = judged.changed.total()
        return Response({"batch": judged.batch, "changed": changed, "skipped": len(terms) - changed})


class Activity(ProjectView):
    writer = Role.VIEWER

    @extend_schema(request=serializers.ActivitySerializer, responses=dict)
    def post(self, request: Request, id: int) -> Response:
        """Say which term you are on, and get your `colleagues` and the `terms` with new decisions or comments.

        It answers at once. The review page asks every two seconds.
        """
        given = validated(serializers.ActivitySerializer, request.data)
        news = activity.since(self.project, activity.Cursor(change=given["change"], comment=given["comment"]))
        return Response(news | {"colleagues": activity.meet_colleagues(self.project, self.user, given["term"])})


class Concordance(ProjectView):
    @extend_schema(parameters=[serializers.ConcordanceQuerySerializer], responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """A term's forms, variants and sentences in the current run's documents. 404 if it is no unit there."""
        given = validated(serializers.ConcordanceQuerySerializer, request.query_params)
        check_side(self.project, given)
        run = Run.objects.current(self.project)
        if run is None:
            raise Http404
        side = run.sides[self.project.codes.index(given["language"])]
        units = Unit.objects.filter(side=side, spellings__contains=[squash(given["text"])])
        unit = next(iter(units), None)  # with `first`, Postgres would walk the side in the order of its keys
        if unit is None:
            raise Http404
        found = sentences.Concordance(unit, given["offset"], given["limit"])
        return Response(found.to_json(sentences.load_sentences([found])))


class Completions(ProjectView):
    @extend_schema(parameters=[serializers.CompletionQuerySerializer], responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """Target terms that complete what was typed, with their frequency."""
        given = validated(serializers.CompletionQuerySerializer, request.query_params)
        typed = search_key(given["search"])
        run = Run.objects.current(self.project)
        units = Unit.objects.filter(side=run.target_side_id if run else 0, search__contains=typed)
        closeness = Case(When(search=typed, then=0), When(search__startswith=typed, then=1), default=2)
        best = units.order_by(closeness, "-frequency", "key")[:_COMPLETIONS]
        found: list[Any] = list(best.values("text", "frequency", "spellings"))
        deprecation.mark_deprecated(self.project, given["term"], found)
        return Response({"results": found})
