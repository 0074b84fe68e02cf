from dataclasses import asdict, fields
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import MessageField, localised, validated
from bilexweb.corpora.models import Discourse, Resource
from bilexweb.jobs.api import JOB_ANSWERS, FileSerializer, job_answer, received_upload
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.api import StopList
from bilexweb.projects.permissions import MemberView, ProjectView
from bilexweb.runs.execution import lifecycle
from bilexweb.runs.execution.lookup import Lookup, look_up, read_stop_list, read_term_list
from bilexweb.runs.inputs.stored import QUICK
from bilexweb.runs.models import Run
from extraction.alignment.options import Options
from extraction.formats.glossaries.dictionaries import LONGEST_TERM
from extraction.messages import InputError


class ModelUsageSerializer(serializers.Serializer):
    requests = serializers.IntegerField()
    tokens = serializers.IntegerField(help_text="Sent and received; estimated where the server does not say.")


class RunSerializer(serializers.ModelSerializer):
    error = serializers.SerializerMethodField()
    stage_name = serializers.CharField(source="get_stage_display")
    notes = serializers.ListField(child=MessageField())
    progress = serializers.FloatField(help_text="From 0 to 1.")
    model_usage = ModelUsageSerializer(source="asking", allow_null=True, help_text="Null if no model was asked.")

    class Meta:
        model = Run
        fields = """
            id kind status stage stage_name progress error notes options discourse reference measures created
            finished model_usage
        """.split()

    def get_error(self, run: Run) -> str:
        return localised(run.error)


class SettingsSerializer(serializers.Serializer):
    """The fields of Options, and the discourse type."""

    discourse = serializers.ChoiceField(Discourse.choices, default="", allow_blank=True)

    def get_fields(self) -> dict[str, serializers.Field]:
        found = super().get_fields()
        for option in fields(Options):
            limits = option.metadata
            common: dict[str, Any] = {"default": option.default, "help_text": str(limits["label"])}
            if "choices" in limits:
                found[option.name] = serializers.ChoiceField(limits["choices"], **common)
            elif option.type is bool:
                found[option.name] = serializers.BooleanField(**common)
            else:
                number = serializers.IntegerField if option.type is int else serializers.FloatField
                found[option.name] = number(min_value=limits["least"], max_value=limits["most"], **common)
        return found


class EvaluationSerializer(SettingsSerializer):
    reference = serializers.IntegerField(
        default=None, allow_null=True, help_text="A reference list; if none, the accepted pairs."
    )
    run = serializers.IntegerField(default=None, allow_null=True, help_text="Take this run's settings instead.")


class UpdateSerializer(serializers.Serializer):
    quick = serializers.BooleanField(
        default=False, help_text="Rank only the terms that new decisions bear on directly, and keep the other lists."
    )


class LookupSerializer(serializers.Serializer):
    terms = serializers.ListField(child=serializers.CharField(max_length=LONGEST_TERM), required=False)
    file = serializers.FileField(required=False, allow_empty_file=True)


def _settings(given: dict[str, Any]) -> dict[str, Any]:
    return {"discourse": given.pop("discourse"), "options": asdict(Options(**given))}


class Runs(ProjectView):
    serializer_class = RunSerializer

    @extend_schema(responses=RunSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Runs and updates, newest first."""
        return self.listing(Run.objects.filter(project=id).exclude(kind=Run.Kind.EVALUATION).without_inputs())

    @extend_schema(request=SettingsSerializer, responses={201: RunSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Start a run. It waits for uploads that are still being read, and for earlier runs."""
        run = lifecycle.start(self.project, self.user, **_settings(validated(SettingsSerializer, request.data)))
        return Response(RunSerializer(run).data, 201)


class Updates(ProjectView):
    @extend_schema(request=UpdateSerializer, responses={201: RunSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Update the suggestions: rank the current run's terms again with today's decisions."""
        inputs = {QUICK: validated(UpdateSerializer, request.data)["quick"]}
        run = lifecycle.start(self.project, self.user, kind=Run.Kind.UPDATE, inputs=inputs)
        return Response(RunSerializer(run).data, 201)


class Evaluations(ProjectView):
    serializer_class = RunSerializer

    @extend_schema(responses=RunSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Evaluations, newest first, with their `measures`."""
        return self.listing(Run.objects.filter(project=id, kind=Run.Kind.EVALUATION).without_inputs())

    @extend_schema(request=EvaluationSerializer, responses={201: RunSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Score a method against a reference list, whose terms are withheld from the dictionaries and from learning."""
        given = validated(EvaluationSerializer, request.data)
        reference, earlier_run = given.pop("reference"), given.pop("run")
        settings: Any
        if earlier_run:
            settings = self.project.runs.filter(pk=earlier_run).values("options", "discourse").first()
        else:
            settings = _settings(given)
        if settings is None:
            raise InputError("That run is no longer in the project.")
        references = self.project.resources.filter(kind=Resource.Kind.REFERENCE)
        label = references.filter(pk=reference).values_list("name", flat=True).first()
        run = lifecycle.start(
            self.project, self.user, kind=Run.Kind.EVALUATION, reference=reference, label=label or "", **settings
        )
        return Response(RunSerializer(run).data, 201)


class RunView(MemberView[Run]):
    queryset = Run.objects.without_inputs()
    serializer_class = RunSerializer


class RunDetail(RunView):
    def get(self, request: Request, id: int) -> Response:
        """A run's status, stage and progress."""
        return Response(RunSerializer(self.subject).data)

    def delete(self, request: Request, id: int) -> Response:
        """Delete an evaluation, or a run that failed or was cancelled."""
        lifecycle.delete(self.subject)
        return Response(status=204)


class RunCancel(RunView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """Cancel a run. The previous one stays current."""
        lifecycle.cancel(self.subject)
        return Response(RunSerializer(Run.objects.without_inputs().get(pk=id)).data)


class RunRetry(RunView):
    @extend_schema(request=None, responses={201: RunSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Start a new run with this one's settings. What was already tagged is not tagged again."""
        return Response(RunSerializer(lifecycle.retry(self.subject, self.user)).data, 201)


class Lookups(ProjectView):
    @extend_schema(request=LookupSerializer, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Get candidates for any words or phrases of the source documents, given as `terms` or in a `file`."""
        given = validated(LookupSerializer, request.data)
        if "file" in given:
            upload = received_upload(request, self.project, given["file"])
            return job_answer(request, enqueue(read_term_list, self.project, upload))
        if not given.get("terms"):
            raise InputError("Give a term to look up, or a file of terms.")
        return job_answer(request, enqueue(look_up, self.project, Lookup(terms=given["terms"])))


class StopListWithFiles(StopList):
    @extend_schema(request={"multipart/form-data": FileSerializer}, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Add the terms of a file to the stop list: one a line, or a column. The result counts those `added`."""
        upload = received_upload(request, self.project, validated(FileSerializer, request.data)["file"])
        return job_answer(request, enqueue(read_stop_list, self.project, upload))
