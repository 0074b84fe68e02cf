from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("corpora", "0001_initial")]

    operations = [
        migrations.AddIndex(model_name="document", index=models.Index(fields=["file"], name="documents_by_file")),
    ]
