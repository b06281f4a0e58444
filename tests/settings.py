"""The real settings, in a data folder that lasts for one test run."""

import os
import tempfile

_home = tempfile.TemporaryDirectory(prefix="trainstaff-tests-")
os.environ["TRAINSTAFF_HOME"] = _home.name
# Never a developer's own servers: only those that tests/services.py started.
for _name in ("DATABASE_URL", "REDIS_URL"):
    os.environ[_name] = os.environ.get(f"TRAINSTAFF_TEST_{_name}", "")

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASE_URL, DATABASES, TRAINSTAFF_HOME  # noqa: E402

if not DATABASE_URL:
    # On disk, so that threads contend for it as they do in service.
    DATABASES["default"]["TEST"] = {"NAME": str(TRAINSTAFF_HOME / "test.sqlite3")}
CELERY_TASK_ALWAYS_EAGER = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
