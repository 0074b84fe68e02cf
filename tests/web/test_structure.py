"""What the import linter cannot see of the layers, and the places that lean on another package's layout."""

import ast
import hashlib
import tomllib

from django.apps import apps
from django.conf import settings
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from bilexweb.accounts.models import Link
from bilexweb.projects.models import Invitation


def heights():
    """Each app's layer, from 0 at the bottom."""
    contracts = tomllib.loads((settings.PACKAGE.parent / "pyproject.toml").read_text())["tool"]["importlinter"]
    (layers,) = [
        contract["layers"] for contract in contracts["contracts"] if contract.get("containers") == ["bilexweb"]
    ]
    return {app: height for height, layer in enumerate(reversed(layers)) for app in layer.split(" | ")}


def attributes_used(app):
    """Those that the app's code reads from a project or a user, going by the variable's name."""
    trees = [ast.parse(path.read_text()) for path in (settings.PACKAGE / app).glob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
    return {node.attr for node in nodes if ast.unparse(node.value).endswith(("project", "owner", "found", "user"))}


def test_no_app_reaches_upward_through_a_relation():
    height = heights()
    used = {app: attributes_used(app) for app in height}
    keys = [field for model in apps.get_models() for field in model._meta.fields if field.is_relation]
    assert "documents" in used["corpora"]
    crossings = 0
    for key in keys:
        owner, target = key.model._meta.app_label, key.related_model._meta.app_label
        if owner not in height or owner == target:
            continue
        crossings += 1
        assert height.get(target, -1) < height[owner], key
        below = [app for app in height if height[app] < height[owner]]
        assert not [app for app in below if key.remote_field.get_accessor_name() in used[app]], key
    assert crossings > 10


def test_links_of_the_first_release_still_work():
    with connection.cursor() as cursor:
        cursor.execute("CREATE SCHEMA released; SET LOCAL search_path = released")
        released = MigrationExecutor(connection).migrate([("accounts", "0001_initial")]).apps
        project = released.get_model("projects", "Project").objects.create(name="Wind")
        for secret, fields in (("join", {"project": project, "role": "viewer"}), ("account", {})):
            digest = hashlib.sha256(secret.encode()).hexdigest()
            released.get_model("accounts", "Link").objects.create(digest=digest, expires="2999-01-01T00:00Z", **fields)
        connection.check_constraints()
        executor = MigrationExecutor(connection)
        executor.migrate([*executor.loader.graph.leaf_nodes("accounts"), *executor.loader.graph.leaf_nodes("projects")])
    invitation = Invitation.claim("join")
    assert (invitation.project_id, invitation.role) == (project.pk, "viewer")
    assert (Link.claim("join"), Invitation.claim("account")) == (None, None)
    assert Link.claim("account")
