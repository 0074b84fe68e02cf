"""A job may belong to a termbase. An import that was sent to a project stays the project's, and so does its file."""

from django.db import migrations, models


def owner(model: str) -> models.ForeignKey:
    return models.ForeignKey(f"projects.{model}", models.CASCADE, null=True, related_name="%(class)ss")


class Migration(migrations.Migration):
    dependencies = [("jobs", "0002_job_group"), ("projects", "0006_termbase_required")]

    operations = [
        migrations.AlterField("job", "project", owner("project")),
        migrations.AddField("job", "termbase", owner("termbase")),
    ]
