import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("corpora", "0002_documents_by_file"),
        ("projects", "0003_invitation_maker"),
    ]

    operations = [
        migrations.CreateModel(
            name="PairCorrection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("source", models.CharField(max_length=64)),
                ("target", models.CharField(max_length=64)),
                ("is_paired", models.BooleanField()),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="document",
            name="no_duplicate_document",
        ),
        migrations.AddField(
            model_name="document",
            name="file_id",
            field=models.CharField(blank=True, default="", max_length=64),
        ),
        migrations.AddField(
            model_name="document",
            name="segments",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="document",
            name="sentence_pairs",
            field=models.IntegerField(default=0),
        ),
        migrations.AddField(
            model_name="document",
            name="warnings",
            field=models.JSONField(default=list),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(fields=["file_id"], name="documents_by_file_id"),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(fields=["segments"], name="documents_by_segments"),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                fields=("project", "language", "digest", "file_id"), name="no_duplicate_document"
            ),
        ),
        migrations.AddField(
            model_name="paircorrection",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="pair_corrections", to="projects.project"
            ),
        ),
        migrations.AddConstraint(
            model_name="paircorrection",
            constraint=models.UniqueConstraint(fields=("project", "source", "target"), name="one_correction_a_pair"),
        ),
    ]
