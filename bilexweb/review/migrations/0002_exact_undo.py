"""Changes keep their own spelling and what they took out of the lexicon, and claim the terms that they put in."""

from collections import defaultdict
from typing import Any

from django.db import migrations, models

WORDS = """
UPDATE review_change SET source = decision.source, target = decision.target
FROM review_decision decision WHERE decision.id = decision_id
"""
# A restore loads and migrates in one transaction, and Postgres alters no table whose constraints wait to be checked.
CHECK_NOW = "SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED"


def claim_terms(apps: Any, schema_editor: Any) -> None:
    """Replaces the stand-in claim that the lexicon's migration left on the terms that came from review."""
    terms = apps.get_model("lexicon", "Term").objects
    changes = apps.get_model("review", "Change").objects
    for project in apps.get_model("projects", "Project").objects.all():
        accepted: dict[str, dict[str, int]] = defaultdict(dict)  # target key, source key: the latest acceptance
        in_force = changes.filter(decision__project=project, decision__verdict="accepted", undone=False, is_undo=False)
        for change in in_force.select_related("decision").order_by("id"):
            accepted[change.decision.target_key][change.decision.source_key] = change.pk

        marked = list(terms.filter(project=project, claims=[0]))
        sources = defaultdict(set)
        for term in terms.filter(concept__in={term.concept_id for term in marked}, language=project.source_language):
            sources[term.concept_id].add(term.key)
        by_concept = defaultdict(set)
        for term in (term for term in marked if term.language == project.target_language):
            claims = accepted[term.key]
            # An entry may have the source term in another form than the decision: "chevaux" for "cheval".
            term.claims = sorted([claims[key] for key in sources[term.concept_id] & set(claims)] or claims.values())
            by_concept[term.concept_id].update(term.claims)
        for term in (term for term in marked if term.language != project.target_language):
            term.claims = sorted(by_concept[term.concept_id])
        terms.bulk_update(marked, ["claims"], 1000)


class Migration(migrations.Migration):
    dependencies = [("review", "0001_initial"), ("lexicon", "0002_whole_entries")]

    operations = [
        migrations.AddField("change", "source", models.TextField(default=""), preserve_default=False),
        migrations.AddField("change", "target", models.TextField(blank=True)),
        migrations.AddField("change", "removal", models.JSONField(null=True)),
        migrations.RunSQL(WORDS, migrations.RunSQL.noop),
        migrations.RunPython(claim_terms, migrations.RunPython.noop),
        migrations.RunSQL(CHECK_NOW, migrations.RunSQL.noop),
    ]
