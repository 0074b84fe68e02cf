from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("projects", "0005_a_termbase_for_each_project")]

    operations = [
        migrations.AlterField(
            "project", "termbase", models.ForeignKey("projects.termbase", models.PROTECT, related_name="projects")
        )
    ]
