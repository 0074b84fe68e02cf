"""A model gets a plainer name. Its table stays as it is."""

from django.db import migrations


class Migration(migrations.Migration):
    # That of the review app still knows the model by its old name.
    dependencies = [("lexicon", "0004_dotless_i"), ("review", "0002_exact_undo")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable("Term", "lexicon_term"),
                migrations.RenameModel("Term", "ConceptTerm"),
            ]
        )
    ]
