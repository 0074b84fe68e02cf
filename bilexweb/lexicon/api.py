"""The routes of entries. Those of a whole termbase also serve each project that feeds it, in its two languages."""

from collections.abc import Sequence
from typing import Any

from django.http import StreamingHttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import validated
from bilexweb.common.versions import VersionSerializer
from bilexweb.jobs.api import JOB_ANSWERS, JobSerializer, job_answer, received_upload
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.lexicon import services
from bilexweb.lexicon.exporting import export
from bilexweb.lexicon.importing.job import LexiconUpload, import_file, outdated_preview
from bilexweb.lexicon.languages import languages_of, sole_pair, termbase_of
from bilexweb.lexicon.listing import for_paging, load, matching
from bilexweb.lexicon.models import Concept
from bilexweb.lexicon.serializers import (
    EditSerializer,
    EntrySerializer,
    ExportSerializer,
    FilterSerializer,
    ImportAgainSerializer,
    ImportSerializer,
    RestoreSerializer,
    RevisionSerializer,
    SplitSerializer,
    VersionedSelectionSerializer,
)
from bilexweb.projects.models import Project, Termbase
from bilexweb.projects.permissions import OwnerView
from extraction.messages import InputError

_EDITED = inline_serializer("Edited", {"changed": serializers.IntegerField()})


def _shown(ids: Sequence[int], languages: Sequence[str]) -> list[dict[str, Any]]:
    """The entries as EntrySerializer describes them. `terms` has those in `languages`, or all if none are named."""
    entries = load(ids)
    for entry in entries:
        terms = [term | {"filled": list(term["filled"])} for term in entry["terms"]]
        entry["terms"] = [term for term in terms if not languages or term["language"] in languages]
        entry["other_terms"] = [term for term in terms if languages and term["language"] not in languages]
    return entries


class TermbaseView(OwnerView[Any]):
    serializer_class: Any = EntrySerializer

    @property
    def termbase(self) -> Termbase:
        return termbase_of(self.owner)

    def languages(self) -> list[str]:
        """Those of an answer's `terms`: a project's two, or none for all."""
        return languages_of(self.owner) if isinstance(self.owner, Project) else []

    def answer(self, concept: Concept, status: int = 200) -> Response:
        return Response(_shown([concept.pk], self.languages())[0], status)


class Entries(TermbaseView):
    @extend_schema(parameters=[FilterSerializer], responses=EntrySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The entries of the termbase."""
        filters = validated(FilterSerializer, request.query_params)
        languages = filters.pop("languages") or self.languages()
        page: Any = self.paginate_queryset(for_paging(matching(self.termbase, **filters)))
        return self.get_paginated_response(_shown(page, languages))

    def post(self, request: Request, id: int) -> Response:
        """Add an entry."""
        given, languages = validated(EntrySerializer, request.data), self.languages()
        if languages and any(term["language"] not in languages for term in given["terms"]):
            raise InputError("The language must be one of the project's: {codes}.", codes=", ".join(languages))
        given.pop("version", None)
        return self.answer(services.save(self.termbase, None, given, self.user, None), 201)


class Merge(TermbaseView):
    @extend_schema(request=VersionedSelectionSerializer, responses=EntrySerializer)
    def post(self, request: Request, id: int) -> Response:
        """Merge entries into the first of them."""
        given = validated(VersionedSelectionSerializer, request.data)
        return self.answer(services.merge(self.termbase, user=self.user, **given))


class Edit(TermbaseView):
    @extend_schema(request=EditSerializer, responses=_EDITED)
    def post(self, request: Request, id: int) -> Response:
        """Give one field the same value in many entries: in all of them, or in none if the answer is 409."""
        given = validated(EditSerializer, request.data)
        return Response({"changed": services.edit_many(self.termbase, user=self.user, **given)})


class EntryView(TermbaseView):
    queryset = Concept.objects.defer("last_import").select_related("termbase")

    def languages(self) -> list[str]:
        return sole_pair(self.termbase)


class EntryDetail(EntryView):
    def get(self, request: Request, id: int) -> Response:
        """One entry."""
        return self.answer(self.subject)

    def put(self, request: Request, id: int) -> Response:
        """Replace an entry's content."""
        given = validated(EntrySerializer, request.data)
        version = given.pop("version", None)
        return self.answer(services.save(self.termbase, self.subject, given, self.user, version))

    @extend_schema(parameters=[VersionSerializer])
    def delete(self, request: Request, id: int) -> Response:
        """Delete an entry. It can be restored."""
        services.delete(self.subject, self.user, **validated(VersionSerializer, request.query_params))
        return Response(status=204)


class EntryRevisions(EntryView):
    serializer_class = RevisionSerializer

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
        return self.answer(self.subject)


class EntrySplit(EntryView):
    @extend_schema(request=SplitSerializer, responses={201: EntrySerializer})
    def post(self, request: Request, id: int) -> Response:
        """Move some terms to a new entry, which is the answer."""
        given = validated(SplitSerializer, request.data)
        return self.answer(services.split(self.subject, given["terms"], self.user, given["version"]), 201)


class Import(TermbaseView):
    @extend_schema(request={"multipart/form-data": ImportSerializer}, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Import a termbase or glossary. The `result` counts entries added, merged, unchanged and skipped."""
        given = validated(ImportSerializer, request.data)
        upload = received_upload(request, self.owner, given["file"])
        payload = LexiconUpload(**upload, user=self.user.pk, preview=given["preview"], columns=given.get("columns"))
        payload["languages"] = given["languages"]
        return job_answer(request, enqueue(import_file, self.owner, payload))


class ImportAgain(OwnerView[Job]):
    queryset = Job.objects.filter(kind=import_file.name, payload__preview=True)

    @extend_schema(request=ImportAgainSerializer, responses=JOB_ANSWERS | {409: JobSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Import a file that was previewed, or preview it with other columns.

        With the preview's `version`, the import fails with 409 unless it would still do what the preview showed.
        """
        changes = validated(ImportAgainSerializer, request.data)
        payload: LexiconUpload = self.subject.payload | changes | {"user": self.user.pk}
        job = enqueue(import_file, self.owner, payload)
        answer = job_answer(request, job)
        if answer.status_code == 400 and Job.objects.filter(pk=job.pk, error__0=outdated_preview().message.template):
            answer.status_code = 409
        return answer


class Export(TermbaseView):
    kind = "tbx"

    @extend_schema(parameters=[ExportSerializer], responses={(200, "*/*"): bytes})
    def get(self, request: Request, id: int) -> StreamingHttpResponse:
        """The entries that pass the filters, in all or chosen languages. The `.tsv` is a two-column glossary."""
        given = validated(ExportSerializer, request.query_params)
        edition = given.pop("edition")
        separator = {"comma": ",", "semicolon": ";"}[given.pop("separator")]
        chosen = given.pop("languages")
        return export(self.owner, matching(self.termbase, **given), chosen, self.kind, edition, separator)
