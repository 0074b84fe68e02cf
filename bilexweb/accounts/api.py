from typing import Any

from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, permissions, serializers
from rest_framework.authtoken.models import Token
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.accounts import services
from bilexweb.accounts.models import Link, OneTimeLink
from bilexweb.common.api import validated
from bilexweb.common.versions import VersionSerializer
from extraction.messages import InputError


class NewLinkSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    url = serializers.URLField(help_text="It is given only this once.")
    expires = serializers.DateTimeField()


class LinkSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    maker = serializers.CharField(source="maker.username", allow_null=True)
    expires = serializers.DateTimeField()


class AccountLinkSerializer(LinkSerializer):
    user = serializers.CharField(
        source="user.username", allow_null=True, help_text="Whose password it sets. Null if it makes an account."
    )


class TokenSerializer(serializers.Serializer):
    token = serializers.CharField()


class PasswordSerializer(serializers.Serializer):
    old_password = serializers.CharField(trim_whitespace=False)
    new_password = serializers.CharField(trim_whitespace=False)


class UserSerializer(serializers.ModelSerializer):
    is_administrator = serializers.BooleanField(source="is_superuser")
    version = serializers.SerializerMethodField()

    class Meta:
        model = User
        fields = ["id", "username", "is_administrator", "is_active", "last_login", "version"]
        read_only_fields = ["username", "last_login"]

    def get_version(self, user: User) -> int:
        return services.rights_version(user)


class RightsSerializer(VersionSerializer):
    is_administrator = serializers.BooleanField(source="is_superuser")
    is_active = serializers.BooleanField()


def link_answer(request: Request, link: OneTimeLink, path: str) -> Response:
    """The answer that gives a new one-time link as a whole address."""
    answer = {"id": link.pk, "url": request.build_absolute_uri(path), "expires": link.expires}
    return Response(NewLinkSerializer(answer).data, 201)


class OwnToken(generics.GenericAPIView):
    @extend_schema(request=None, responses={201: TokenSerializer})
    def post(self, request: Any) -> Response:
        """Make a new API token. The old one stops working."""
        return Response({"token": services.new_token(request.user)}, 201)

    @extend_schema(responses={204: None})
    def delete(self, request: Any) -> Response:
        """Revoke your API token."""
        Token.objects.filter(user=request.user).delete()
        return Response(status=204)


class OwnPassword(generics.GenericAPIView):
    @extend_schema(request=PasswordSerializer, responses={204: None})
    def post(self, request: Any) -> Response:
        """Change your password. Your other sessions and your API token end."""
        given = validated(PasswordSerializer, request.data)
        new = given["new_password"]
        form = PasswordChangeForm(request.user, given | {"new_password1": new, "new_password2": new})
        if not form.is_valid():
            problems = [str(error) for errors in form.errors.values() for error in errors]
            raise serializers.ValidationError({"detail": " ".join(problems)})
        services.change_password(form)
        if request.auth is None:
            update_session_auth_hash(request, request.user)
        return Response(status=204)


class IsAdministrator(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return bool(request.user.is_superuser)


class AdministratorView(generics.GenericAPIView):
    permission_classes = [IsAdministrator]
    queryset = User.objects.order_by("username")
    serializer_class = UserSerializer


class Users(AdministratorView, generics.ListAPIView):
    """Every account. For administrators."""


class UserDetail(AdministratorView):
    @extend_schema(request=RightsSerializer)
    def patch(self, request: Request, id: int) -> Response:
        """Disable an account, or make it an administrator's. For administrators."""
        if id == request.user.pk:
            raise InputError("Ask another administrator to change your own account.")
        user = get_object_or_404(User, pk=id)
        changes = validated(RightsSerializer, request.data, partial=True)
        version = changes.pop("version", None)
        return Response(UserSerializer(services.change_rights(user.pk, changes, version)).data)


class PasswordReset(AdministratorView):
    @extend_schema(request=None, responses={201: NewLinkSerializer})
    def post(self, request: Any, id: int) -> Response:
        """A one-time link with which a user sets a new password. For administrators."""
        link = Link(maker=request.user, user=get_object_or_404(User, pk=id))
        return link_answer(request, link, services.issue_link(link))


class AccountInvitations(AdministratorView):
    @extend_schema(request=None, responses={201: NewLinkSerializer})
    def post(self, request: Any) -> Response:
        """A one-time link for making an account. For administrators."""
        link = Link(maker=request.user)
        return link_answer(request, link, services.issue_link(link))


class Links(generics.ListAPIView):
    """The links that still make an account or set a password. For administrators."""

    permission_classes = [IsAdministrator]
    serializer_class = AccountLinkSerializer

    def get_queryset(self) -> QuerySet[Link]:
        return Link.working().select_related("user")


class LinkDetail(AdministratorView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        """Revoke a link. For administrators."""
        get_object_or_404(Link, pk=id).delete()
        return Response(status=204)
