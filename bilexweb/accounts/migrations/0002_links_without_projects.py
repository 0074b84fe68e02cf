from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("projects", "0002_invitation"),  # which takes over the links that name a project
    ]

    operations = [
        migrations.RemoveField(model_name="link", name="project"),
        migrations.RemoveField(model_name="link", name="role"),
    ]
