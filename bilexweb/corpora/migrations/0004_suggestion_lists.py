from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("corpora", "0003_translated_text"),
    ]

    operations = [
        migrations.AlterField(
            model_name="resource",
            name="kind",
            field=models.CharField(
                choices=[
                    ("dictionary", "Dictionary"),
                    ("thesaurus", "Thesaurus"),
                    ("reference", "Reference list"),
                    ("suggestions", "Suggestion list"),
                ],
                max_length=12,
            ),
        ),
    ]
