"""A field gets a plainer name. Its column stays as it is."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("corpora", "0004_suggestion_lists")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RenameField("document", "seems", "suspected_language"),
                migrations.AlterField(
                    "document", "suspected_language", models.CharField(blank=True, db_column="seems", max_length=8)
                ),
            ]
        )
    ]
