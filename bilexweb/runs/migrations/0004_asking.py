from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("runs", "0003_review_evidence"),
    ]

    operations = [
        migrations.AddField(
            model_name="run",
            name="asking",
            field=models.JSONField(null=True),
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
                    ("finished", "Finished"),
                ],
                default="waiting",
                max_length=12,
            ),
        ),
    ]
