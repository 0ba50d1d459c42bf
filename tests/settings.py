"""The product's settings on a throw-away data folder, whatever the developer's shell holds.

RECALQUE_TEST_DATABASE_URL and RECALQUE_TEST_BROKER_URL run the suite on other servers.
"""

import atexit
import os
import shutil
import tempfile

for _name in list(os.environ):
    _ours = _name.startswith(("RECALQUE_", "CELERY_")) or _name == "DATABASE_URL"
    if _ours and not _name.startswith(("RECALQUE_TEST_", "RECALQUE_REFERENCE_", "RECALQUE_CHROM")):
        del os.environ[_name]
_folder = tempfile.mkdtemp(prefix="recalque-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["RECALQUE_DATA_DIR"] = _folder
os.environ["DATABASE_URL"] = os.environ.get("RECALQUE_TEST_DATABASE_URL", "")
os.environ["CELERY_BROKER_URL"] = os.environ.get("RECALQUE_TEST_BROKER_URL", "")

from recalque.settings import *  # noqa: E402, F403
from recalque.settings import DATA_DIR, DATABASES  # noqa: E402

# Commands that tests start get the product's defaults, and answer in English.
del os.environ["DATABASE_URL"], os.environ["CELERY_BROKER_URL"]
os.environ["LANGUAGE"] = "en"

DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, not memory, so that threads meet the locks that they meet in production.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"

LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
WHITENOISE_AUTOREFRESH = True  # Or each test's client would first list every static file.
AXES_ENABLED = False
RECALQUE_RATE_LIMITS = {}
