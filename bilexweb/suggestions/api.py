from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import validated
from bilexweb.projects.models import Role
from bilexweb.projects.permissions import ProjectView
from bilexweb.suggestions.models import Answer, Consent
from bilexweb.suggestions.services import give_consent, model_state
from extraction.suggestions.prompts import LONGEST_SUBJECT


class ModelUseSerializer(serializers.Serializer):
    host = serializers.CharField(allow_null=True, help_text="Where terms would be sent; null if no model is connected.")
    model = serializers.CharField(allow_null=True)
    most_requests = serializers.IntegerField(allow_null=True, help_text="For one run.")
    most_tokens = serializers.IntegerField(allow_null=True, help_text="For one run.")
    enabled = serializers.BooleanField()
    lapsed_host = serializers.CharField(allow_null=True, help_text="The host of a consent that no longer holds.")
    subject = serializers.CharField()
    sends_context = serializers.BooleanField()
    answers = serializers.IntegerField(help_text="The terms whose answers are stored.")


class ConsentSerializer(serializers.Serializer):
    host = serializers.CharField(help_text="As GET gives it. It confirms where the terms go, and cannot change that.")
    subject = serializers.CharField(max_length=LONGEST_SUBJECT, allow_blank=True, default="")
    sends_context = serializers.BooleanField(
        default=False, help_text="Also send one sentence for each term, and its best candidates."
    )


class ModelUse(ProjectView):
    writer = Role.OWNER
    serializer_class = ModelUseSerializer

    def get(self, request: Request, id: int) -> Response:
        """The connected language model, and whether this project's runs ask it."""
        return Response(ModelUseSerializer(model_state(self.project)).data)

    @extend_schema(request=ConsentSerializer)
    def put(self, request: Request, id: int) -> Response:
        """Let runs send the subject and the terms to the connected model."""
        give_consent(self.project, self.user, **validated(ConsentSerializer, request.data))
        return self.get(request, id)

    def delete(self, request: Request, id: int) -> Response:
        """Send nothing more, even in a run that is under way. Stored answers are still used."""
        Consent.objects.filter(project=id).delete()
        return Response(status=204)


class ModelAnswers(ProjectView):
    writer = Role.OWNER

    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        """Delete the model's stored answers. If the model is on, the next run asks about every term again."""
        Answer.objects.filter(project=id).delete()
        return Response(status=204)
