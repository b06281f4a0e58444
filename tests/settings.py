"""The real settings, in a data folder that lasts for one test run."""

import os
import tempfile

_home = tempfile.TemporaryDirectory(prefix="trainstaff-tests-")
os.environ["TRAINSTAFF_HOME"] = _home.name

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES, TRAINSTAFF_HOME  # noqa: E402

# On disk, so that threads contend for it as they do in service.
DATABASES["default"]["TEST"] = {"NAME": str(TRAINSTAFF_HOME / "test.sqlite3")}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
