"""The product's settings, with a throwaway data folder and none of the developer's services."""

import atexit
import os
import shutil
import tempfile

os.environ["RESIGHT_HOME"] = tempfile.mkdtemp(prefix="resight-tests-")
atexit.register(shutil.rmtree, os.environ["RESIGHT_HOME"], ignore_errors=True)
for name in ("REDIS_URL", "EMAIL_URL", "SITE_URL"):
    os.environ.pop(name, None)
os.environ["DATABASE_URL"] = os.environ.get("RESIGHT_TEST_DATABASE_URL", "")
os.environ["SECRET_KEY"] = os.urandom(32).hex()

from ringing.site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = CELERY_TASK_EAGER_PROPAGATES = True
WHITENOISE_AUTOREFRESH = True  # or every test client would list the static files anew
if EMBEDDED:  # noqa: F405 - on disk, so that the browser tests' server has its own connection
    DATABASES["default"]["TEST"] = {"NAME": str(RESIGHT_HOME / "test.sqlite3")}  # noqa: F405
