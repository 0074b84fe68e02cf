"""One-time links end with their maker's right to make them, and can be listed and revoked."""

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from bilexweb.accounts.models import Link
from bilexweb.projects.models import Invitation
from tests.server import PASSWORD
from tests.web.conftest import Caller


def works(link):
    return {200: True, 404: False}[Client().get(link["url"]).status_code]


@pytest.fixture
def administrator():
    return Caller(User.objects.create_superuser("administrator").username)


@pytest.fixture
def maker(owner, base):
    """A second owner, who is also an administrator."""
    User.objects.create_superuser("maker")
    owner.post(f"{base}members/", username="maker", role="owner")
    return Caller("maker")


@pytest.mark.parametrize("loss", ["removed", "demoted", "disabled"])
def test_an_invitation_ends_for_good_with_its_makers_right(owner, administrator, maker, base, project, loss):
    theirs, ours = (one.post(f"{base}invitations/", role="owner") for one in (maker, owner))
    elsewhere = maker.post(f"{maker.new_project()}invitations/", role="owner")
    member = f"members/{project.memberships.get(user=maker.user).pk}/"
    account = f"users/{maker.user.pk}/"
    {
        "removed": lambda: owner.send("delete", member),
        "demoted": lambda: owner.send("patch", member, role="reviewer"),
        "disabled": lambda: administrator.send("patch", account, is_active=False),
    }[loss]()
    form = {"username": "intruder", "password1": PASSWORD, "password2": PASSWORD}
    assert Client().post(theirs["url"], form).status_code == 404
    assert (works(ours), works(elsewhere)) == (True, loss != "disabled")
    owner.post(f"{base}members/", username="maker", role="owner")
    administrator.send("patch", account, is_active=True)
    assert not works(theirs)


@pytest.mark.parametrize("right", ["is_administrator", "is_active"])
def test_an_administrators_links_end_for_good_with_their_right(administrator, maker, owner, right):
    theirs = [maker.post("users/invitations/"), maker.post(f"users/{owner.user.pk}/reset/")]
    ours = administrator.post("users/invitations/")
    administrator.send("patch", f"users/{maker.user.pk}/", **{right: True})
    assert all(map(works, theirs))
    for value in (False, True):
        administrator.send("patch", f"users/{maker.user.pk}/", **{right: value})
        assert [works(link) for link in (*theirs, ours)] == [False, False, True]


def test_the_right_is_checked_when_the_link_is_used(maker, base, project):
    """It may have been lost while the link was being made, or in the database itself."""
    links = [maker.post(f"{base}invitations/", role="owner"), maker.post("users/invitations/")]
    project.memberships.filter(user=maker.user).update(role="viewer")
    assert list(map(works, links)) == [False, True]
    User.objects.filter(pk=maker.user.pk).update(is_superuser=False)
    assert list(map(works, links)) == [False, False]


def test_a_link_of_an_unknown_maker_ends_when_anyone_who_could_have_made_it_goes(owner, administrator, maker, project):
    links = [{"url": link.issue()} for link in (Invitation(project=project, role="owner"), Link())]
    assert [one["maker"] for one in owner.get(f"projects/{project.pk}/invitations/")["results"]] == [None]
    viewer = project.memberships.get(role="viewer")
    administrator.send("patch", f"users/{viewer.user_id}/", is_active=False)
    owner.send("delete", f"members/{viewer.pk}/")
    assert list(map(works, links)) == [True, True]
    administrator.send("patch", f"users/{maker.user.pk}/", is_active=False)
    assert list(map(works, links)) == [False, False]


def test_owners_list_and_revoke_invitations(owner, reviewer, maker, base):
    expired, kept, revoked = (maker.post(f"{base}invitations/", role=role) for role in ("owner", "viewer", "reviewer"))
    maker.post(f"{maker.new_project()}invitations/", role="owner")
    Invitation.objects.filter(pk=expired["id"]).update(expires=timezone.now())
    button = f"DELETE /api/v1/invitations/{revoked['id']}/"
    assert button in owner.page(f"/{base}settings/")
    assert button not in reviewer.page(f"/{base}settings/")
    owner.send("delete", f"invitations/{revoked['id']}/")
    assert owner.get(f"{base}invitations/")["results"] == [
        {"id": kept["id"], "maker": "maker", "expires": kept["expires"], "role": "viewer"}
    ]
    assert list(map(works, (expired, kept, revoked))) == [False, True, False]


def test_administrators_list_and_revoke_links(administrator, maker, owner):
    invitation, reset = maker.post("users/invitations/"), maker.post(f"users/{owner.user.pk}/reset/")
    listed = administrator.get("users/links/")["results"]
    assert [(one["maker"], one["user"]) for one in listed] == [("maker", "owner"), ("maker", None)]
    assert f"DELETE /api/v1/users/links/{reset['id']}/" in administrator.page("/users/")
    administrator.send("delete", f"users/links/{reset['id']}/")
    assert (works(invitation), works(reset)) == (True, False)


def test_a_reset_link_ends_when_its_user_changes_the_password(administrator):
    user = User.objects.create_user("careful", password=PASSWORD)
    reset = administrator.post(f"users/{user.pk}/reset/")
    Caller("careful").post("me/password/", old_password=PASSWORD, new_password="another long password")
    assert not works(reset)
