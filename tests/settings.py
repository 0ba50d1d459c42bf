import os
import tempfile

os.environ["RECALQUE_DATA_DIR"] = tempfile.mkdtemp(prefix="recalque-test-")

from recalque.settings import *  # noqa: F403

LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
