import django.contrib.postgres.fields
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0003_invitation_maker"),
        ("runs", "0002_document_pairs"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="term",
            options={"ordering": ["position", "id"]},
        ),
        migrations.AddField(
            model_name="candidate",
            name="parts",
            field=django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), db_default=[], size=None),
        ),
        migrations.AddField(
            model_name="candidate",
            name="sentence_pairs",
            field=models.IntegerField(db_default=0),
        ),
        migrations.AddField(
            model_name="term",
            name="inconsistent",
            field=models.BooleanField(db_default=False),
        ),
        migrations.AddField(
            model_name="term",
            name="original",
            field=models.TextField(db_default=""),
        ),
        migrations.AddField(
            model_name="term",
            name="pair_examples",
            field=models.JSONField(db_default={}),
        ),
        migrations.AddField(
            model_name="term",
            name="sentence_pairs",
            field=models.IntegerField(db_default=0),
        ),
        migrations.AddField(
            model_name="term",
            name="translations",
            field=models.JSONField(db_default=[]),
        ),
        migrations.AddField(
            model_name="term",
            name="variant_of",
            field=models.TextField(db_default=""),
        ),
        migrations.CreateModel(
            name="Respelling",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("original", models.TextField()),
                ("text", models.TextField()),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="respellings", to="projects.project"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
