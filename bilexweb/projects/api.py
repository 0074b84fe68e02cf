from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.accounts.api import LinkSerializer, NewLinkSerializer, link_answer
from bilexweb.common.api import Conflict, validated
from bilexweb.common.versions import VersionSerializer
from bilexweb.projects import services
from bilexweb.projects.models import Invitation, Membership, Project, Role, Termbase
from bilexweb.projects.permissions import OwnerView, ProjectView, Subject, get_with_owner, limit_by_termbase
from extraction.formats.glossaries.dictionaries import LONGEST_TERM
from extraction.languages import all_languages
from extraction.messages import InputError


class OptionalLanguageField(serializers.ChoiceField):
    """A language's code. The API says null where the database has an empty text."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, allow_null=True, **kwargs)

    def run_validation(self, data: Any = serializers.empty) -> str:
        return super().run_validation(data) or ""

    def to_representation(self, value: str) -> Any:
        return value or None


class TermbaseField(serializers.IntegerField):
    """The id of the termbase that a project feeds. A form sends an empty text for none."""

    def __init__(self) -> None:
        help_text = "The termbase that it feeds, which you must have the right to edit. Null for one of its own."
        super().__init__(source="termbase_id", required=False, allow_null=True, help_text=help_text)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return super().run_validation(None if data == "" else data)


class ProjectSerializer(serializers.ModelSerializer):
    termbase = TermbaseField()
    source_language = serializers.ChoiceField(list(all_languages()))
    target_language = OptionalLanguageField(
        list(all_languages()), default="", allow_blank=True, help_text="Null for a project that only lists terms."
    )
    role = serializers.CharField(read_only=True)

    class Meta:
        model = Project
        fields = ["id", "name", "description", "source_language", "target_language", "role", "created", "version"]
        fields += ["termbase"]


class ProjectChangeSerializer(VersionSerializer, serializers.ModelSerializer):
    termbase = TermbaseField()

    class Meta:
        model = Project
        fields = ["name", "description", "termbase", "version"]


class MemberSerializer(serializers.ModelSerializer):
    username = serializers.CharField(source="user.username")
    project = serializers.IntegerField(
        source="project_id", read_only=True, allow_null=True, help_text="Null for a termbase's own member."
    )

    class Meta:
        model = Membership
        fields = ["id", "username", "role", "project", "version"]


class RoleSerializer(serializers.Serializer):
    role = serializers.ChoiceField(Role.choices)


class RoleChangeSerializer(RoleSerializer, VersionSerializer):
    pass


class InvitationSerializer(LinkSerializer):
    role = serializers.ChoiceField(Role.choices)


class TermListSerializer(serializers.Serializer):
    terms = serializers.ListField(child=serializers.CharField(), read_only=True)
    add = serializers.ListField(child=serializers.CharField(max_length=LONGEST_TERM), default=list, write_only=True)
    remove = serializers.ListField(child=serializers.CharField(), default=list, write_only=True)
    text = serializers.CharField(default="", allow_blank=True, write_only=True, help_text="More to add, one a line.")

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        lines = [" ".join(line.split()) for line in given.pop("text").splitlines()]
        for number, line in enumerate(lines, 1):
            if len(line) > LONGEST_TERM:
                raise InputError("Line {line} is too long for a term. Put one term on each line.", line=number)
        return given | {"add": given["add"] + lines}


def projects_of(user: object) -> QuerySet[Project]:
    """The projects that the user is a member of, each with their `role`."""
    return Project.objects.filter(memberships__user=user).annotate(role=F("memberships__role"))  # type: ignore[misc,no-redef]


def _termbase_to_feed(user: Any, pk: int | None) -> Termbase | None:
    """The termbase with this id, if the user may edit it: others get 403, and non-members 404."""
    return None if pk is None else get_with_owner(user, Termbase.objects.all(), pk, Role.REVIEWER)[0]


class Projects(generics.ListAPIView):
    """The projects that you are a member of."""

    queryset = Project.objects.none()
    serializer_class = ProjectSerializer

    def get_queryset(self) -> QuerySet[Project]:
        return projects_of(self.request.user)

    def post(self, request: Any) -> Response:
        """Create a project, with you as its owner."""
        given = validated(ProjectSerializer, request.data)
        termbase = _termbase_to_feed(request.user, given.pop("termbase_id", None))
        project = services.create_project([request.user], termbase, **given)
        return Response(ProjectSerializer(project).data, 201)


class SettingView(OwnerView[Subject]):
    is_setting = True
    writer = Role.OWNER


class ProjectDetail(SettingView[Project]):
    queryset = Project.objects.all()
    serializer_class = ProjectSerializer

    def get(self, request: Request, id: int) -> Response:
        """One project."""
        return Response(ProjectSerializer(self.subject).data)

    @extend_schema(request=ProjectChangeSerializer)
    def patch(self, request: Request, id: int) -> Response:
        """Rename or describe a project, or give it another termbase. A private termbase's entries move along."""
        changes = validated(ProjectChangeSerializer, request.data, partial=True)
        version = changes.pop("version", None)
        with transaction.atomic():
            if changes.get("termbase_id", self.subject.termbase_id) != self.subject.termbase_id:
                limit_by_termbase(self.user, self.subject, Role.REVIEWER)
                services.change_termbase(self.subject, _termbase_to_feed(self.user, changes["termbase_id"]))
            services.describe(self.subject, changes, version)
        return self.get(request, id)

    def delete(self, request: Request, id: int) -> Response:
        """Delete a project with its files and decisions, and its termbase unless that is shared."""
        services.delete_project(self.subject)
        return Response(status=204)


class Members(SettingView[Any]):
    serializer_class = MemberSerializer

    @extend_schema(responses=MemberSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The members. A termbase that was made for a project also has that project's."""
        return self.listing(self.owner.members().select_related("user"))

    def post(self, request: Request, id: int) -> Response:
        """Add someone who has an account. If they are a member with a higher role, the answer is 409."""
        given = validated(MemberSerializer, request.data)
        user = User.objects.filter(username=given["user"]["username"]).first()
        if user is None:
            raise InputError(
                "No account is named {name}. Invite them with a link instead.", name=given["user"]["username"]
            )
        member = services.admit(self.owner, user, given["role"])
        if member.role != given["role"]:
            raise Conflict("{name} is a member already, with a higher role. It was not changed.", name=user.username)
        return Response(MemberSerializer(member).data, 201)


class MemberDetail(SettingView[Membership]):
    queryset = Membership.objects.select_related("user")
    serializer_class = MemberSerializer

    @extend_schema(request=RoleChangeSerializer)
    def patch(self, request: Request, id: int) -> Response:
        """Change a member's role."""
        given = validated(RoleChangeSerializer, request.data)
        return Response(MemberSerializer(services.set_role(self.subject, **given)).data)

    @extend_schema(parameters=[VersionSerializer])
    def delete(self, request: Request, id: int) -> Response:
        """Remove a member. Their decisions stay."""
        services.set_role(self.subject, None, **validated(VersionSerializer, request.query_params))
        return Response(status=204)


class Invitations(SettingView[Any]):
    serializer_class = InvitationSerializer
    reader = Role.OWNER

    @extend_schema(responses=InvitationSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The invitations that still work. For owners."""
        return self.listing(Invitation.working().filter(**self.owner.key.lookup))

    @extend_schema(request=RoleSerializer, responses={201: NewLinkSerializer})
    def post(self, request: Request, id: int) -> Response:
        """A one-time link that makes whoever opens it a member, with a new account if they need one."""
        role = validated(RoleSerializer, request.data)["role"]
        invitation = Invitation(**self.owner.key.lookup, role=role, maker=self.user)
        return link_answer(request, invitation, invitation.issue())


class InvitationDetail(SettingView[Invitation]):
    queryset = Invitation.objects.all()
    reader = Role.OWNER

    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        """Revoke an invitation."""
        self.subject.delete()
        return Response(status=204)


class StopList(ProjectView):
    serializer_class = TermListSerializer
    list_name = "stop_list"

    def get(self, request: Request, id: int) -> Response:
        """The terms of the list."""
        return Response({"terms": getattr(self.project, self.list_name)})

    def patch(self, request: Request, id: int) -> Response:
        """Add terms to the list, or remove some."""
        changes = validated(TermListSerializer, request.data)
        return Response({"terms": services.change_list(self.project, self.list_name, **changes)})


class RequestedTerms(StopList):
    list_name = "requested_terms"
