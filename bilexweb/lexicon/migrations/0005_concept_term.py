"""A model gets a plainer name. Its table stays as it is."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("lexicon", "0004_dotless_i")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable("Term", "lexicon_term"),
                migrations.RenameModel("Term", "ConceptTerm"),
            ]
        )
    ]
