"""The routes of a termbase itself. Those of its members are in `api.py`, and of its entries in `lexicon`."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import validated
from bilexweb.common.versions import VersionSerializer
from bilexweb.projects import services
from bilexweb.projects.api import SettingView
from bilexweb.projects.models import Termbase
from bilexweb.projects.permissions import termbases_of


class TermbaseSerializer(serializers.ModelSerializer):
    role = serializers.CharField(read_only=True)

    class Meta:
        model = Termbase
        fields = ["id", "name", "description", "role", "created", "version"]


class TermbaseChangeSerializer(VersionSerializer, serializers.ModelSerializer):
    class Meta:
        model = Termbase
        fields = ["name", "description", "version"]


class Termbases(generics.ListAPIView):
    """The termbases that you are a member of, with those that were made for your projects."""

    queryset = Termbase.objects.none()
    serializer_class = TermbaseSerializer

    def get_queryset(self) -> Any:
        return termbases_of(self.request.user)

    def post(self, request: Any) -> Response:
        """Create a termbase, with you as its owner."""
        termbase = services.create_termbase(request.user, **validated(TermbaseSerializer, request.data))
        return Response(TermbaseSerializer(termbase).data, 201)


class TermbaseDetail(SettingView[Termbase]):
    queryset = Termbase.objects.all()
    serializer_class = TermbaseSerializer

    def get(self, request: Request, id: int) -> Response:
        """One termbase."""
        return Response(TermbaseSerializer(self.subject).data)

    @extend_schema(request=TermbaseChangeSerializer)
    def patch(self, request: Request, id: int) -> Response:
        """Rename or describe a termbase."""
        changes = validated(TermbaseChangeSerializer, request.data, partial=True)
        services.describe(self.subject, changes, changes.pop("version", None))
        return self.get(request, id)

    def delete(self, request: Request, id: int) -> Response:
        """Delete a termbase with all its entries. While a project feeds it, the answer is 409."""
        services.delete_termbase(self.subject)
        return Response(status=204)
