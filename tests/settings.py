"""The site's own settings, in a data folder made for this run."""

import atexit
import os
import shutil
import tempfile

from config.home import Home
from tests.offline import OFFLINE

for variable in [name for name in os.environ if name.startswith("UASRISK_")] + ["EMAIL_URL"]:
    os.environ.pop(variable, None)
os.environ["UASRISK_HOME"] = tempfile.mkdtemp(prefix="uasrisk-test-")
os.environ.update(OFFLINE)
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the tests fill the cores already
atexit.register(shutil.rmtree, os.environ["UASRISK_HOME"], ignore_errors=True)
Home.from_environment().prepare()

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # for speed
WHITENOISE_AUTOREFRESH = True  # or each new client would list every static file
