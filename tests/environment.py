"""Loaded before Django, so that no test touches a real installation."""

import atexit
import os
import shutil
import sys
import tempfile

from extraction.parallel import tune_process

for name in ("DATABASE_URL", "CELERY_BROKER_URL", "BILEX_STORAGE", "BILEX_PUBLIC_URL", "BILEX_MODEL_URL"):
    os.environ.pop(name, None)
os.environ["BILEX_DATA_DIR"] = tempfile.mkdtemp(prefix="bilex-tests-")
atexit.register(shutil.rmtree, os.environ["BILEX_DATA_DIR"], ignore_errors=True)
tune_process()
# Container images often turn bytecode off. The tests start hundreds of processes, which would each compile Bilex.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
