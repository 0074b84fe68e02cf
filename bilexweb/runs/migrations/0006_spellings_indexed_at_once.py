import django.contrib.postgres.indexes
from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("runs", "0005_unit_facts"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="unit",
            name="unit_spellings",
        ),
        migrations.AddIndex(
            model_name="unit",
            index=django.contrib.postgres.indexes.GinIndex(
                fastupdate=False, fields=["spellings"], name="unit_spellings"
            ),
        ),
    ]
