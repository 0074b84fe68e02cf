"""Two models get plainer names. Their tables stay as they are."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("runs", "0006_spellings_indexed_at_once")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable("Term", "runs_term"),
                migrations.RenameModel("Term", "RankedTerm"),
                migrations.AlterModelTable("Side", "runs_side"),
                migrations.RenameModel("Side", "StoredCorpus"),
            ]
        )
    ]
