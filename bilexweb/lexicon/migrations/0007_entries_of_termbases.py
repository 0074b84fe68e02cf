"""Entries belong to termbases. Each project's termbase got that project's id, so no row changes."""

from django.db import migrations, models


def termbase(related_name: str) -> models.ForeignKey:
    return models.ForeignKey("projects.termbase", models.CASCADE, db_index=False, related_name=related_name)


class Migration(migrations.Migration):
    dependencies = [("lexicon", "0006_import_batches"), ("projects", "0006_termbase_required")]

    operations = [
        migrations.RemoveIndex("concept", "concepts_in_order"),
        migrations.RemoveIndex("conceptterm", "terms_by_key"),
        migrations.RemoveIndex("conceptterm", "terms_filled_by_action"),
        migrations.AlterField("concept", "project", termbase("concepts")),
        migrations.AlterField("conceptterm", "project", termbase("+")),
        migrations.RenameField("concept", "project", "termbase"),
        migrations.RenameField("conceptterm", "project", "termbase"),
        migrations.AddIndex("concept", models.Index(fields=["termbase", "heading", "id"], name="concepts_in_order")),
        migrations.AddIndex("conceptterm", models.Index(fields=["termbase", "language", "key"], name="terms_by_key")),
        migrations.AddIndex(
            "conceptterm",
            models.Index(fields=["termbase"], condition=models.Q(filled_by__0__lt=0), name="terms_filled_by_action"),
        ),
    ]
