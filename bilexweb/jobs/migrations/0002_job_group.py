from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    operations = [
        # A job's run becomes its group, with the same number.
        migrations.AlterField(model_name="job", name="run", field=models.BigIntegerField(null=True, db_index=True)),
        migrations.RenameField(model_name="job", old_name="run", new_name="group_id"),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                condition=models.Q(("payload__preview", True)), fields=["project"], name="previewing_jobs"
            ),
        ),
    ]
