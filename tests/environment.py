"""Loaded before Django, so that no test touches a real installation."""

import atexit
import os
import shutil
import tempfile

from extraction.parallel import tune_process

for name in ("DATABASE_URL", "CELERY_BROKER_URL", "BILEX_STORAGE", "BILEX_PUBLIC_URL"):
    os.environ.pop(name, None)
os.environ["BILEX_DATA_DIR"] = tempfile.mkdtemp(prefix="bilex-tests-")
atexit.register(shutil.rmtree, os.environ["BILEX_DATA_DIR"], ignore_errors=True)
tune_process()
