"""Requests that a worker answers. They wait for it a little, and otherwise say where to ask again."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import MessageField, localised
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import wait_for
from bilexweb.jobs.uploads import Upload, store_upload
from bilexweb.projects.models import Owner
from bilexweb.projects.permissions import OwnerView
from extraction.messages import InputError

_WAIT_SECONDS = 25
_HTTP_STATUS: dict[str, int] = {Job.Status.DONE: 201, Job.Status.PENDING: 202, Job.Status.FAILED: 400}


class JobSerializer(serializers.ModelSerializer):
    detail = MessageField(source="error", help_text="Why it failed.")
    problems = serializers.SerializerMethodField(help_text="What was skipped or needs attention, and why.")
    result = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "status", "detail", "problems", "result"]

    @extend_schema_field(serializers.ListField(child=serializers.CharField()))
    def get_problems(self, job: Job) -> list[str]:
        return [localised(problem) for problem in job.result.get("problems", ())]

    def get_result(self, job: Job) -> dict[str, Any]:
        return {name: value for name, value in job.result.items() if name != "problems"}


class FileSerializer(serializers.Serializer):
    file = serializers.FileField(allow_empty_file=True)


JOB_ANSWERS = {201: JobSerializer, 202: JobSerializer, 400: JobSerializer}


def received_upload(request: Request, owner: Owner, file: UploadedFile) -> Upload:
    """Stores the request's one file for a worker to read."""
    if len(request.FILES.getlist("file")) > 1:
        raise InputError("Send one file in each request, or a zip.")
    return store_upload(owner, file.name or "", file.read())


def job_answer(request: Request, job: Job) -> Response:
    """Waits a little for the job, unless the client prefers not to. 201 if it is done, 202 if pending, else 400."""
    is_async = "respond-async" in request.headers.get("Prefer", "")
    job = wait_for(job, 0 if is_async else _WAIT_SECONDS)
    return Response(JobSerializer(job).data, _HTTP_STATUS[job.status])


class JobDetail(OwnerView[Job]):
    queryset = Job.objects.filter(group_id=None).exclude(project=None, termbase=None)
    serializer_class = JobSerializer

    def get(self, request: Request, id: int) -> Response:
        """An upload, import or lookup that was answered with 202. Ask until it is no longer `pending`."""
        return Response(JobSerializer(self.subject).data)
