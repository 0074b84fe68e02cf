from django.db import migrations, models
from django.db.models.functions import MD5


class Migration(migrations.Migration):
    dependencies = [("lexicon", "0007_entries_of_termbases")]

    operations = [
        migrations.CreateModel(
            name="Summary",
            fields=[
                (
                    "concept",
                    models.OneToOneField(
                        "lexicon.concept", models.CASCADE, primary_key=True, related_name="summary", serialize=False
                    ),
                ),
                ("termbase", models.ForeignKey("projects.termbase", models.CASCADE, db_index=False, related_name="+")),
                *((name, models.BooleanField()) for name in ("deleted", "is_defined", "has_conflict", "has_duplicate")),
                *((name, models.TextField()) for name in ("languages", "statuses", "subjects", "heading", "search")),
            ],
            options={
                "indexes": [
                    models.Index(fields=["termbase", "deleted", "heading", "concept"], name="summaries_in_order"),
                    models.Index(
                        "termbase", MD5("subjects"), condition=models.Q(deleted=False), name="summaries_by_subject"
                    ),
                ]
            },
        )
    ]
