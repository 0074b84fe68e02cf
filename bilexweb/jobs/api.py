"""Requests that a worker answers. They wait for it a little, and otherwise say where to ask again."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.config.api import MessageField, say
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue, wait_for
from bilexweb.projects.models import Project
from bilexweb.projects.permissions import MemberView
from bilexweb.projects.storage import ProjectStore
from extraction.formats import limits
from extraction.messages import InputError, about_file

_WAIT_SECONDS = 25


class JobSerializer(serializers.ModelSerializer):
    detail = MessageField(source="error", help_text="Why it failed.")
    problems = serializers.SerializerMethodField(help_text="What was skipped or needs attention, and why.")
    result = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "status", "detail", "problems", "result"]

    @extend_schema_field(serializers.ListField(child=serializers.CharField()))
    def get_problems(self, job: Job) -> list[str]:
        return [say(problem) for problem in job.result.get("problems", ())]

    def get_result(self, job: Job) -> dict[str, Any]:
        return {name: value for name, value in job.result.items() if name != "problems"}


class FileSerializer(serializers.Serializer):
    file = serializers.FileField(allow_empty_file=True)


JOB_ANSWERS = {201: JobSerializer, 202: JobSerializer, 400: JobSerializer}


def job_answer(request: Request, job: Job) -> Response:
    job = wait_for(job, 0 if "respond-async" in request.headers.get("Prefer", "") else _WAIT_SECONDS)
    answer = JobSerializer(job).data
    if job.result.get("added") == 0 and job.kind == "read_documents":
        return Response(answer | {"detail": " ".join(answer["problems"][:5])}, 200 if job.result["duplicates"] else 400)
    return Response(
        answer, {Job.Status.DONE: 201, Job.Status.PENDING: 202, Job.Status.FAILED: 400}[Job.Status(job.status)]
    )


def upload(kind: str, project: Project, name: str, data: bytes, **payload: Any) -> Job:
    """Stores a file as it is, for a worker to read."""
    with about_file(name):
        limits.check_file(data)
        try:
            stored = ProjectStore(project.pk).add("uploads", data)
        except OSError as error:
            raise InputError(
                "A file could not be stored or read: {cause}.", cause=error.strerror or str(error)
            ) from error
    return enqueue(kind, project, {"file": stored, "name": name, **payload})


def upload_answer(request: Request, kind: str, project: Project, file: UploadedFile, **payload: Any) -> Response:
    if len(request.FILES.getlist("file")) > 1:
        raise InputError("Send one file in each request, or a zip.")
    return job_answer(request, upload(kind, project, file.name or "", file.read(), **payload))


class JobDetail(MemberView[Job]):
    queryset = Job.objects.filter(run=None)
    serializer_class = JobSerializer

    def get(self, request: Request, id: int) -> Response:
        """An upload, import or lookup that was answered with 202. Ask until it is no longer `pending`."""
        return Response(JobSerializer(self.subject).data)
