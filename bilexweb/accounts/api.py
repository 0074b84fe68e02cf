from typing import Any

from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, permissions, serializers
from rest_framework.authtoken.models import Token
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.accounts import services
from bilexweb.common.api import validated
from extraction.messages import InputError


class LinkSerializer(serializers.Serializer):
    url = serializers.URLField()


class TokenSerializer(serializers.Serializer):
    token = serializers.CharField()


class PasswordSerializer(serializers.Serializer):
    old_password = serializers.CharField(trim_whitespace=False)
    new_password = serializers.CharField(trim_whitespace=False)


class UserSerializer(serializers.ModelSerializer):
    is_administrator = serializers.BooleanField(source="is_superuser")

    class Meta:
        model = User
        fields = ["id", "username", "is_administrator", "is_active", "last_login"]
        read_only_fields = ["username", "last_login"]


def link_answer(request: Request, path: str) -> Response:
    """The answer that gives a new one-time link as a whole address."""
    return Response({"url": request.build_absolute_uri(path)}, 201)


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
        """Change your password. Your other sessions end."""
        given = validated(PasswordSerializer, request.data)
        new = given["new_password"]
        form = PasswordChangeForm(request.user, given | {"new_password1": new, "new_password2": new})
        if not form.is_valid():
            problems = [str(error) for errors in form.errors.values() for error in errors]
            raise serializers.ValidationError({"detail": " ".join(problems)})
        form.save()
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
    def patch(self, request: Request, id: int) -> Response:
        """Disable an account, or make it an administrator's. For administrators."""
        if id == request.user.pk:
            raise InputError("Ask another administrator to change your own account.")
        change = UserSerializer(get_object_or_404(User, pk=id), request.data, partial=True)
        change.is_valid(raise_exception=True)
        change.save()
        return Response(change.data)


class PasswordReset(AdministratorView):
    @extend_schema(request=None, responses={201: LinkSerializer})
    def post(self, request: Request, id: int) -> Response:
        """A one-time link with which a user sets a new password. For administrators."""
        return link_answer(request, services.issue_link(user=get_object_or_404(User, pk=id)))


class AccountInvitations(AdministratorView):
    @extend_schema(request=None, responses={201: LinkSerializer})
    def post(self, request: Request) -> Response:
        """A one-time link for making an account. For administrators."""
        return link_answer(request, services.issue_link())
