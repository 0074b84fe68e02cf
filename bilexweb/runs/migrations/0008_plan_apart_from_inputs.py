"""What changes during a run gets columns of its own, so that its inputs stay as they were planned."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("runs", "0007_plain_model_names"),
    ]

    operations = [
        migrations.AddField(
            model_name="run",
            name="last_answer",
            field=models.BigIntegerField(db_default=0),
        ),
        migrations.AddField(
            model_name="run",
            name="rounds",
            field=models.JSONField(db_default=[]),
        ),
        migrations.AlterField(
            model_name="run",
            name="stage",
            field=models.CharField(
                choices=[
                    ("waiting", "Waiting for its turn"),
                    ("planning", "Waiting for a worker"),
                    ("tagging", "Tagging and lemmatising"),
                    ("extracting", "Extracting terms"),
                    ("pairing", "Preparing the two sides"),
                    ("selecting", "Matching the dictionaries"),
                    ("encoding", "Encoding terms"),
                    ("learning", "Building context vectors"),
                    ("asking", "Asking the language model"),
                    ("ranking", "Ranking candidates"),
                    ("evaluating", "Scoring against the reference"),
                    ("catching_up", "Adding the latest lookups"),
                    ("finished", "Finished"),
                ],
                default="waiting",
                max_length=12,
            ),
        ),
    ]
