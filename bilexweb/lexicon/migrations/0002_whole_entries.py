"""Entries keep any field and variety, and terms say which acceptances they stand on."""

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import migrations, models

# Claim 0 stands in until the review app's next migration names the acceptances. A term that someone has described,
# or whose entry an import has touched, is theirs and gets none.
MARK = """
UPDATE lexicon_term SET claims = '{0}'
WHERE from_review AND status <> 'deprecated'
  AND part_of_speech || gender || term_type || context || context_source || note = ''
  AND concept_id NOT IN (SELECT concept_id FROM lexicon_revision WHERE action = 'imported')
"""
UNMARK = "UPDATE lexicon_term SET from_review = true WHERE claims <> '{}'"
# A restore loads and migrates in one transaction, and Postgres alters no table whose constraints wait to be checked.
CHECK_NOW = "SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED"


class Migration(migrations.Migration):
    dependencies = [("lexicon", "0001_initial")]

    operations = [
        migrations.AddField("concept", "fields", models.JSONField(default=dict)),
        migrations.AddField("concept", "language_fields", models.JSONField(default=dict)),
        migrations.AddField("concept", "last_import", models.JSONField(null=True)),
        migrations.AddField("concept", "last_import_name", models.TextField(blank=True)),
        migrations.AddField("term", "variety", models.TextField(blank=True)),
        migrations.AddField("term", "fields", models.JSONField(default=dict)),
        migrations.AddField("term", "claims", ArrayField(models.BigIntegerField(), default=list)),
        migrations.RunSQL([MARK, CHECK_NOW], [UNMARK, CHECK_NOW]),
        migrations.RemoveField("term", "from_review"),
        migrations.AddIndex("term", GinIndex(fields=["claims"], name="terms_by_claim", fastupdate=False)),
    ]
