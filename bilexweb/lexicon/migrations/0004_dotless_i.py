"""Searches take the Turkish dotless i for an i, so the stored search keys must too."""

from typing import Any

from django.db import migrations
from django.db.models import Value
from django.db.models.functions import Replace


def add_the_dot(apps: Any, schema_editor: object) -> None:
    for model, column in (("Term", "search"), ("Concept", "heading")):
        rows = apps.get_model("lexicon", model).objects.filter(**{f"{column}__contains": "ı"})
        rows.update(**{column: Replace(column, Value("ı"), Value("i"))})


class Migration(migrations.Migration):
    dependencies = [("lexicon", "0003_filled_values")]
    operations = [migrations.RunPython(add_the_dot, migrations.RunPython.noop)]
