from typing import Any

from django.http import StreamingHttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import validated
from bilexweb.common.versions import VersionSerializer
from bilexweb.corpora.api import ColumnsSerializer, SelectionSerializer, TableUploadSerializer
from bilexweb.jobs.api import JOB_ANSWERS, JobSerializer, job_answer, received_upload
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.lexicon import services
from bilexweb.lexicon.exporting import export
from bilexweb.lexicon.importing.job import LexiconUpload, import_file, outdated_preview
from bilexweb.lexicon.languages import sole_pair
from bilexweb.lexicon.models import TERM_FIELDS, Concept, ConceptQuerySet, ConceptTerm, Revision
from bilexweb.projects.models import Project
from bilexweb.projects.permissions import MemberView, OwnerView, ProjectView
from extraction.formats.termbases.entries import LONGEST_TERM
from extraction.messages import InputError


def _texts_by_name(**options: Any) -> Any:
    return serializers.DictField(child=serializers.CharField(allow_blank=True), **options)


class EntryTermSerializer(serializers.ModelSerializer):
    text = serializers.CharField(max_length=LONGEST_TERM)
    variety = serializers.CharField(max_length=60, required=False, allow_blank=True, help_text="Such as `en-GB`.")
    fields = _texts_by_name(required=False, help_text="Further fields, by name. If left out, they stay as they are.")
    filled = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="What was filled in, and not edited since."
    )

    class Meta:
        model = ConceptTerm
        fields = [name for name in TERM_FIELDS if name != "claims"]


class EntrySerializer(serializers.ModelSerializer):
    terms = EntryTermSerializer(many=True)
    other_terms = EntryTermSerializer(
        many=True,
        required=False,
        help_text="In languages other than the project's. If left out, they stay as they are.",
    )
    definitions = _texts_by_name(required=False, help_text="By language or variety.")
    fields = _texts_by_name(required=False, help_text="Further fields, by name. If left out, they stay as they are.")
    language_fields = serializers.DictField(
        child=_texts_by_name(), required=False, help_text="The same, by language or variety."
    )
    version = serializers.IntegerField(
        required=False, help_text="Send it back, and a colleague's newer change gives 409."
    )
    has_duplicate = serializers.BooleanField(read_only=True)
    has_conflict = serializers.BooleanField(read_only=True)

    class Meta:
        model = Concept
        fields = """id identifier terms other_terms subject definition definitions note fields language_fields deleted
            version has_duplicate has_conflict""".split()
        read_only_fields = ["identifier", "deleted"]

    def to_representation(self, concept: Concept) -> dict[str, Any]:
        shown = super().to_representation(concept)
        languages = self.context["languages"] or {term["language"] for term in shown["terms"]}
        shown["other_terms"] = [term for term in shown["terms"] if term["language"] not in languages]
        shown["terms"] = [term for term in shown["terms"] if term["language"] in languages]
        return shown


class RevisionSerializer(serializers.ModelSerializer):
    user = serializers.CharField()

    class Meta:
        model = Revision
        fields = ["id", "action", "user", "time", "entry"]


class FilterSerializer(serializers.Serializer):
    search = serializers.CharField(default="", allow_blank=True)
    status = serializers.ChoiceField(ConceptTerm.Status.choices, default="", allow_blank=True)
    subject = serializers.CharField(default="", allow_blank=True)
    flag = serializers.ChoiceField(["duplicate", "conflict", "deleted"], default="", allow_blank=True)


class ExportSerializer(FilterSerializer):
    edition = serializers.ChoiceField([2019, 2008], default=2019, help_text="Of TBX.")
    separator = serializers.ChoiceField(["comma", "semicolon"], default="comma", help_text="Of CSV.")


class RestoreSerializer(VersionSerializer):
    revision = serializers.IntegerField(
        default=None, allow_null=True, help_text="If none, the entry as it was deleted."
    )


class SplitSerializer(VersionSerializer):
    terms = serializers.ListField(
        child=serializers.IntegerField(), help_text="Places in `terms`, then `other_terms`, from 0."
    )


class MergeSerializer(SelectionSerializer):
    versions = serializers.ListField(
        child=serializers.RegexField(r"^[0-9]{1,18}:[0-9]{1,18}$"),
        default=list,
        help_text="The versions that you saw, each as `id:version`. If one has changed since, the answer is 409.",
    )


class ImportSerializer(TableUploadSerializer):
    preview = serializers.BooleanField(default=False, help_text="Only report what would happen.")


class ImportAgainSerializer(ColumnsSerializer, VersionSerializer):
    preview = serializers.BooleanField(default=False)
    take = serializers.ListField(
        child=serializers.IntegerField(), default=list, help_text="The ids of the conflicts in which the file wins."
    )


def entries_of(project: Project, filters: dict[str, Any]) -> ConceptQuerySet:
    return Concept.objects.filter(termbase=project.termbase_id).matching(**filters)


def with_flags(page: Any) -> list[Concept]:
    """One page of entries, loaded again with their terms and flags. Flags are too slow to work out for all."""
    concepts = Concept.objects.filter(pk__in=[concept.pk for concept in page])
    return list(concepts.flagged().defer("last_import").prefetch_related("terms"))


def _answer(view: Any, concept: Concept, status: int = 200) -> Response:
    languages = view.project.languages if hasattr(view, "project") else sole_pair(concept.termbase)
    return Response(EntrySerializer(with_flags([concept])[0], context={"languages": languages}).data, status)


def _save(view: Any, concept: Concept | None) -> Concept:
    given = validated(EntrySerializer, view.request.data)
    version = given.pop("version", None)
    if not concept and any(term["language"] not in view.project.languages for term in given["terms"]):
        codes = ", ".join(view.project.languages)
        raise InputError("The language must be one of the project's: {codes}.", codes=codes)
    return services.save(concept.termbase if concept else view.project.termbase, concept, given, view.user, version)


class Entries(ProjectView):
    serializer_class = EntrySerializer

    @extend_schema(parameters=[FilterSerializer], responses=EntrySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The entries of the lexicon."""
        filters = validated(FilterSerializer, request.query_params)
        page = self.paginate_queryset(entries_of(self.project, filters).only("id"))
        entries = EntrySerializer(with_flags(page), many=True, context={"languages": self.project.languages})
        return self.get_paginated_response(entries.data)

    def post(self, request: Request, id: int) -> Response:
        """Add an entry."""
        return _answer(self, _save(self, None), 201)


class Merge(ProjectView):
    @extend_schema(request=MergeSerializer, responses=EntrySerializer)
    def post(self, request: Request, id: int) -> Response:
        """Merge entries into the first of them."""
        given = validated(MergeSerializer, request.data)
        versions = {int(number): int(version) for number, version in (one.split(":") for one in given["versions"])}
        return _answer(self, services.merge(self.project.termbase, given["ids"], self.user, versions))


class EntryView(OwnerView[Concept]):
    queryset = Concept.objects.all()
    serializer_class = EntrySerializer


class EntryDetail(EntryView):
    def get(self, request: Request, id: int) -> Response:
        """One entry."""
        return _answer(self, self.subject)

    def put(self, request: Request, id: int) -> Response:
        """Replace an entry's content."""
        return _answer(self, _save(self, self.subject))

    @extend_schema(parameters=[VersionSerializer])
    def delete(self, request: Request, id: int) -> Response:
        """Delete an entry. It can be restored."""
        services.delete(self.subject, self.user, **validated(VersionSerializer, request.query_params))
        return Response(status=204)


class EntryRevisions(EntryView):
    serializer_class: Any = RevisionSerializer

    @extend_schema(responses=RevisionSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """An entry's history, newest first."""
        return self.listing(self.subject.revisions.select_related("user"))


class EntryRestore(EntryView):
    @extend_schema(request=RestoreSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Bring back a deleted entry, or an earlier revision."""
        given = validated(RestoreSerializer, request.data)
        revision = get_object_or_404(self.subject.revisions, pk=given["revision"]) if given["revision"] else None
        services.restore(self.subject, self.user, revision, given["version"])
        return _answer(self, self.subject)


class EntrySplit(EntryView):
    @extend_schema(request=SplitSerializer, responses={201: EntrySerializer})
    def post(self, request: Request, id: int) -> Response:
        """Move some terms to a new entry, which is the answer."""
        given = validated(SplitSerializer, request.data)
        return _answer(self, services.split(self.subject, given["terms"], self.user, given["version"]), 201)


class Import(ProjectView):
    @extend_schema(request={"multipart/form-data": ImportSerializer}, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Import a termbase or glossary. The `result` counts entries added, merged, unchanged and skipped."""
        given = validated(ImportSerializer, request.data)
        upload = received_upload(request, self.project, given["file"])
        payload = LexiconUpload(**upload, user=self.user.pk, preview=given["preview"], columns=given.get("columns"))
        return job_answer(request, enqueue(import_file, self.project, payload))


class ImportAgain(MemberView[Job]):
    queryset = Job.objects.filter(kind=import_file.name, payload__preview=True)

    @extend_schema(request=ImportAgainSerializer, responses=JOB_ANSWERS | {409: JobSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Import a file that was previewed, or preview it with other columns.

        With the preview's `version`, the import fails with 409 unless it would still do what the preview showed.
        """
        changes = validated(ImportAgainSerializer, request.data)
        payload: LexiconUpload = self.subject.payload | changes | {"user": self.user.pk}
        job = enqueue(import_file, self.project, payload)
        answer = job_answer(request, job)
        if answer.status_code == 400 and Job.objects.filter(pk=job.pk, error__0=outdated_preview().message.template):
            answer.status_code = 409
        return answer


class Export(ProjectView):
    kind = "tbx"

    @extend_schema(parameters=[ExportSerializer], responses={(200, "*/*"): bytes})
    def get(self, request: Request, id: int) -> StreamingHttpResponse:
        """The lexicon, whole or filtered. The `.tsv` is a two-column glossary for CAT tools."""
        given = validated(ExportSerializer, request.query_params)
        edition = given.pop("edition")
        separator = {"comma": ",", "semicolon": ";"}[given.pop("separator")]
        return export(self.project, entries_of(self.project, given), self.kind, edition, separator)
