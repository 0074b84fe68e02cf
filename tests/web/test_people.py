"""Accounts and members: what ends access, and what a stale page cannot change."""

import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from tests.server import PASSWORD
from tests.web.conftest import Caller

NEW_PASSWORD = "another long password"


@pytest.fixture
def administrator():
    return Caller(User.objects.create_superuser("administrator").username)


def works(token):
    return Client().get("/api/v1/projects/", headers={"Authorization": f"Token {token}"}).status_code == 200


def member(caller, base, name):
    return next(one for one in caller.get(f"{base}members/")["results"] if one["username"] == name)


def version_on(page, route):
    """What the page's form for this route sends."""
    return re.search(rf'data-api="PATCH /api/v1/{route}".*?name="version" value="(\d+)"', page, re.DOTALL)[1]


def test_a_new_password_revokes_the_token():
    careful = Caller(User.objects.create_user("careful", password=PASSWORD).username)
    token = careful.post("me/token/")["token"]
    careful.post("me/password/", 400, old_password="wrong", new_password=NEW_PASSWORD)
    assert works(token)
    careful.post("me/password/", old_password=PASSWORD, new_password=NEW_PASSWORD)
    assert not works(token)
    assert careful.get("projects/")["count"] == 0


@pytest.mark.parametrize("by_an_earlier_release", [False, True])
def test_enabling_an_account_revives_no_login(administrator, reviewer, owner, by_an_earlier_release):
    token, others = (one.post("me/token/")["token"] for one in (reviewer, owner))
    account = f"users/{reviewer.user.pk}/"
    if by_an_earlier_release:
        User.objects.filter(pk=reviewer.user.pk).update(is_active=False)
    else:
        administrator.send("patch", account, is_active=False)
    administrator.send("patch", account, is_active=True)
    reviewer.get("projects/", 401)
    assert (works(token), works(others), owner.get("projects/")["count"]) == (False, True, 1)


def test_disabling_an_account_ends_its_reset_link(administrator, reviewer):
    url = administrator.post(f"users/{reviewer.user.pk}/reset/")["url"]
    administrator.send("patch", f"users/{reviewer.user.pk}/", is_active=False)
    assert Client().get(url).status_code == 404


def test_a_stale_users_page_does_not_enable_an_account(administrator, reviewer):
    account = f"users/{reviewer.user.pk}/"
    stale = version_on(administrator.page("/users/"), account)
    disabled = administrator.send("patch", account, is_active=False, version=stale)
    administrator.send("patch", account, 409, is_active=True, is_administrator=True, version=stale)
    assert not User.objects.get(pk=reviewer.user.pk).is_active
    assert administrator.send("patch", account, is_active=True, version=disabled["version"])["is_active"]


def test_adding_a_member_again_never_lowers_their_role(owner, base):
    assert owner.post(f"{base}members/", username="reviewer", role="owner")["role"] == "owner"
    assert "member already" in owner.post(f"{base}members/", 409, username="reviewer", role="viewer")["detail"]
    assert member(owner, base, "reviewer")["role"] == "owner"


@pytest.mark.parametrize(("name", "role"), [("viewer", "reviewer"), ("owner", "owner")])
def test_an_invitation_raises_a_role_and_never_lowers_one(owner, base, name, role):
    guest = Caller(name)
    guest.client.post(owner.post(f"{base}invitations/", role="reviewer")["url"])
    assert guest.get(base)["role"] == role


def test_a_stale_settings_page_changes_no_member(owner, base):
    seen = member(owner, base, "viewer")
    route = f"members/{seen['id']}/"
    page = owner.page(f"/{base}settings/")
    assert int(version_on(page, route)) == seen["version"]
    assert f"{route}?version={seen['version']}" in page
    assert "Remove viewer from this project?" in page
    promoted = owner.send("patch", route, role="owner", version=seen["version"])
    owner.send("patch", route, 409, role="reviewer", version=seen["version"])
    owner.send("delete", f"{route}?version={seen['version']}", 409)
    assert member(owner, base, "viewer") == promoted
    owner.send("delete", f"{route}?version={promoted['version']}", 204)


def test_a_stale_settings_page_keeps_a_colleagues_description(owner, base):
    stale = version_on(owner.page(f"/{base}settings/"), base)
    described = owner.send("patch", base, description="Theirs.", version=stale)
    owner.send("patch", base, 409, name="Mine", description="", version=stale)
    assert owner.get(base) == described
