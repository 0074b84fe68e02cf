from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import MessageField, validated
from bilexweb.corpora import services
from bilexweb.corpora.models import Discourse, Document, Resource
from bilexweb.corpora.overview import overview
from bilexweb.corpora.pairs import Correction, correct_pair, document_pairs
from bilexweb.corpora.reading import DocumentUpload, ResourceUpload, read_documents, read_resource
from bilexweb.jobs.api import JOB_ANSWERS, FileSerializer, job_answer, received_upload
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.models import Project, Role
from bilexweb.projects.permissions import MemberView, ProjectView
from bilexweb.projects.storage import ProjectStore
from extraction.messages import InputError

_CORRECTIONS = [Correction.PAIRED.value, Correction.UNPAIRED.value]


class DocumentSerializer(serializers.ModelSerializer):
    warnings = serializers.ListField(child=MessageField(), help_text="What may be missing from its text, or wrong.")
    seems = serializers.CharField(source="suspected_language", read_only=True, help_text="Its likelier language.")

    class Meta:
        model = Document
        fields = ["id", "name", "language", "seems", "discourse", "words", "warnings", "created"]


class DocumentTextSerializer(DocumentSerializer):
    text = serializers.SerializerMethodField(help_text="As it is analysed.")

    class Meta(DocumentSerializer.Meta):
        fields = [*DocumentSerializer.Meta.fields, "text"]

    def get_text(self, document: Document) -> str:
        return ProjectStore(document.project_id).read(document.file).decode()


class DocumentUploadSerializer(FileSerializer):
    language = serializers.CharField()
    discourse = serializers.ChoiceField(Discourse.choices, default="", allow_blank=True)


class SelectionSerializer(serializers.Serializer):
    ids = serializers.ListField(child=serializers.IntegerField(), allow_empty=False)


class DocumentChangeSerializer(SelectionSerializer):
    language = serializers.CharField(
        required=False,
        help_text="Moves them to that side, or confirms their side. A bilingual file's two sides change places.",
    )
    discourse = serializers.ChoiceField(Discourse.choices, required=False, allow_blank=True)


class PairedDocumentSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class DocumentPairSerializer(serializers.Serializer):
    source: Any = PairedDocumentSerializer()
    target = PairedDocumentSerializer()
    is_file = serializers.BooleanField(help_text="Whether they are the two sides of a bilingual file.")
    correction = serializers.ChoiceField(_CORRECTIONS, allow_blank=True, help_text="Empty if an owner made none.")
    sentence_pairs = serializers.IntegerField(allow_null=True, help_text="Null until a run has aligned them.")
    shares = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="Of the source's sentences and of the target's, those that the current run aligned. From 0 to 1.",
    )


class PairCorrectionSerializer(serializers.Serializer):
    source: Any = serializers.IntegerField(help_text="A document of the source side.")
    target = serializers.IntegerField()
    correction = serializers.ChoiceField(_CORRECTIONS, allow_blank=True, help_text="Empty to withdraw one.")


class ResourceSerializer(serializers.ModelSerializer):
    skipped = serializers.ListField(child=MessageField())

    class Meta:
        model = Resource
        fields = ["id", "kind", "name", "size", "preview", "sample", "columns", "skipped", "skipped_count", "created"]


class ColumnsSerializer(serializers.Serializer):
    columns = serializers.ListField(
        child=serializers.IntegerField(min_value=0),
        min_length=2,
        max_length=2,
        required=False,
        help_text="The source and target columns, from 0. Found automatically if left out.",
    )


class TableUploadSerializer(FileSerializer, ColumnsSerializer):
    pass


def check_side(project: Project, given: dict[str, Any]) -> None:
    """Raises InputError if the request names a `language` that is not one of the project's."""
    if given.get("language", project.source_language) not in project.codes:
        raise InputError("The language must be one of the project's: {codes}.", codes=", ".join(project.codes))


class Documents(ProjectView):
    serializer_class = DocumentSerializer
    writer = Role.OWNER

    @extend_schema(responses=DocumentSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The documents of both sides."""
        return self.listing(self.project.documents.all())

    @extend_schema(request={"multipart/form-data": DocumentUploadSerializer}, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Upload a document, or a zip of them. A duplicate gives 200, and nothing readable gives 400.

        A bilingual file fills both sides, whichever `language` is given. The result counts its `sentence_pairs`, and as
        `updated` the documents that were there already and only gained those.
        """
        given = validated(DocumentUploadSerializer, request.data)
        check_side(self.project, given)
        upload = received_upload(request, self.project, given["file"])
        payload = DocumentUpload(**upload, language=given["language"], discourse=given["discourse"])
        answer = job_answer(request, enqueue(read_documents, self.project, payload))
        result = answer.data["result"]
        if result.get("added") == 0 and not result.get("updated"):
            detail = " ".join(answer.data["problems"][:5])
            return Response(answer.data | {"detail": detail}, 200 if result["duplicates"] else 400)
        return answer

    @extend_schema(request=DocumentChangeSerializer, responses={204: None})
    def patch(self, request: Request, id: int) -> Response:
        """Set the side or the discourse type of several documents."""
        given = validated(DocumentChangeSerializer, request.data)
        check_side(self.project, given)
        services.change_documents(self.project, self.project.documents.filter(pk__in=given.pop("ids")), given)
        return Response(status=204)


class DocumentRemoval(ProjectView):
    writer = Role.OWNER

    @extend_schema(request=SelectionSerializer, responses={204: None})
    def post(self, request: Request, id: int) -> Response:
        """Delete several documents. Decisions and the lexicon stay."""
        chosen = self.project.documents.filter(pk__in=validated(SelectionSerializer, request.data)["ids"])
        services.delete_documents(self.project, chosen)
        return Response(status=204)


class DocumentDetail(MemberView[Document]):
    queryset = Document.objects.all()
    serializer_class = DocumentTextSerializer
    writer = Role.OWNER

    def get(self, request: Request, id: int) -> Response:
        """A document with its text."""
        return Response(DocumentTextSerializer(self.subject).data)

    def delete(self, request: Request, id: int) -> Response:
        """Delete a document. Decisions and the lexicon stay."""
        services.delete_documents(self.project, self.project.documents.filter(pk=id))
        return Response(status=204)


class DocumentPairs(ProjectView):
    serializer_class = DocumentPairSerializer
    writer = Role.OWNER
    pairs_of: Any = None  # a PairsOf, given to `as_view`

    @extend_schema(responses=DocumentPairSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The documents that translate each other: bilingual files, what the current run found, and corrections."""
        return self.listing(document_pairs(self.project, self.pairs_of(self.project)))

    @extend_schema(request=PairCorrectionSerializer, responses={204: None})
    def post(self, request: Request, id: int) -> Response:
        """Pair or unpair two documents, from the next run on."""
        given = validated(PairCorrectionSerializer, request.data)
        correct_pair(self.project, given["source"], given["target"], Correction(given["correction"]))
        return Response(status=204)


class Resources(ProjectView):
    serializer_class = ResourceSerializer
    writer = Role.OWNER
    kind = Resource.Kind.DICTIONARY

    @extend_schema(responses=ResourceSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The project's resources of this kind."""
        return self.listing(self.project.resources.filter(kind=self.kind))

    @extend_schema(request={"multipart/form-data": TableUploadSerializer}, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Upload a resource of this kind. A duplicate gives 200, and names the `resource` that is there."""
        given = validated(TableUploadSerializer, request.data)
        self.project.check_target_language()
        upload = received_upload(request, self.project, given["file"])
        payload = ResourceUpload(**upload, resource_kind=self.kind, columns=given.get("columns"))
        answer = job_answer(request, enqueue(read_resource, self.project, payload))
        return Response(answer.data, 200) if answer.data["result"].get("duplicates") else answer


class ResourceDetail(MemberView[Resource]):
    queryset = Resource.objects.all()
    serializer_class = ResourceSerializer
    writer = Role.OWNER

    def get(self, request: Request, id: int) -> Response:
        """A dictionary, thesaurus, suggestion list or reference list, with a preview of how it was read."""
        return Response(ResourceSerializer(self.subject).data)

    @extend_schema(request=ColumnsSerializer, responses=JOB_ANSWERS)
    def patch(self, request: Request, id: int) -> Response:
        """Read a table again with other columns."""
        resource = self.subject
        columns = validated(ColumnsSerializer, request.data).get("columns")
        payload = ResourceUpload(
            file=resource.original, name=resource.name, resource_kind=resource.kind, resource=id, columns=columns
        )
        return job_answer(request, enqueue(read_resource, self.project, payload))

    def delete(self, request: Request, id: int) -> Response:
        """Delete a dictionary, thesaurus, suggestion list or reference list."""
        services.delete_resource(self.subject)
        return Response(status=204)


class Overview(ProjectView):
    figures_of: Any = None  # a FiguresOf and a PairsOf, given to `as_view`
    pairs_of: Any = None

    @extend_schema(responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """Each side's size, comparability and dictionary coverage, with the balance, sentence pairs and advice."""
        pairs = document_pairs(self.project, self.pairs_of(self.project))
        return Response(overview(self.project, self.figures_of(self.project), pairs))
