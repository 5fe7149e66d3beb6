"""Django's settings. All that a site may change comes from the environment: see docs/running.md."""

from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

import environ
from csp.constants import NONCE, NONE, SELF

from config.addresses import (
    celery_broker_url,
    database_settings,
    downloads_are_on,
    source_url,
    url_from,
    whole_number_from,
)
from config.home import Home

env = environ.Env()
HOME = Home.from_environment()

# In a wheel, templates/ and static/ are inside this package. In a checkout they are beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

# Address and security

DEBUG = env.bool("UASRISK_DEBUG", False)
GIVEN_SECRET_KEY = env.str("UASRISK_SECRET_KEY", "")
SECRET_KEY = GIVEN_SECRET_KEY or HOME.secret_key()
OLD_SECRET_KEY = env.str("UASRISK_OLD_SECRET_KEY", "")  # only to encrypt stored secrets anew
SITE_URL = url_from("UASRISK_URL", "https", "http").rstrip("/")
BEHIND_PROXY = env.bool("UASRISK_BEHIND_PROXY", False)

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if SITE_URL:
    ALLOWED_HOSTS.append(urlsplit(SITE_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SITE_URL.startswith("https:")
if SITE_URL.startswith("https:") and BEHIND_PROXY:
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = urlsplit(SITE_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = int(timedelta(days=365).total_seconds())
# These would bind every other site under the same domain, which is not this one's to decide.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
# The cookie is a guest's only key to their work.
SESSION_COOKIE_AGE = int(timedelta(days=90).total_seconds())
CSRF_FAILURE_VIEW = "core.web.responses.csrf_failure"
DATA_UPLOAD_MAX_MEMORY_SIZE = 5_000_000

FILE_UPLOAD_TEMP_DIR = HOME.work if HOME.work.is_dir() else None
DATA_UPLOAD_MAX_NUMBER_FILES = 500

QUOTA_BYTES = 1_000_000 * whole_number_from("UASRISK_QUOTA_MB", 5000)
STORAGE_METERS = {
    "Assessments and drafts": "riskcalc.models.assessment_bytes",
    "Reviews and links": "riskcalc.models.review_bytes",
    "Air traffic": "airtraffic.models.traffic_bytes",
    "Ground data": "geodata.models.ground_bytes",
    "Airspace": "geodata.airspace.models.airspace_bytes",
    "Encounter reports": "encounters.models.encounter_bytes",
    "Files of unfinished imports": "core.quotas.upload_bytes",
    "Jobs of the last week": "core.quotas.job_bytes",
}

# Each kind of job: the import path of its stages, and the URL namespace of its pages. Jobs store
# the name, so changing one takes a migration.
JOB_PLANS = {
    "airspace.faa": ("geodata.airspace.faa_service.STAGES", "geodata"),
    "airspace.import": ("geodata.airspace.importing.STAGES", "geodata"),
    "airspace.openaip": ("geodata.airspace.openaip_service.STAGES", "geodata"),
    "encounters.import": ("encounters.importing.STAGES", "encounters"),
    "encounters.table": ("encounters.tables.job.STAGES", "encounters"),
    "forecast.download": ("geodata.forecast.download.STAGES", "geodata"),
    "population.download": ("geodata.population.ghsl.STAGES", "geodata"),
    "population.import": ("geodata.import_jobs.POPULATION", "geodata"),
    "population.world": ("geodata.population.ghsl_world.STAGES", "geodata"),
    "route.safer": ("riskcalc.planning.routing.job.STAGES", ""),
    "terrain.download": ("geodata.elevation.copernicus.STAGES", "geodata"),
    "terrain.import": ("geodata.import_jobs.ELEVATION", "geodata"),
    "traffic.demonstration": ("airtraffic.demonstration.STAGES", "airtraffic"),
    "traffic.download": ("airtraffic.archive.stages.STAGES", "airtraffic"),
    "traffic.grid": ("airtraffic.density.grid.STAGES", "airtraffic"),
    "traffic.import": ("airtraffic.importing.stages.STAGES", "airtraffic"),
    "traffic.rebuild": ("airtraffic.rebuilding.STAGES", "airtraffic"),
}
# These can take hours. They give way to other jobs, and hold one worker at most between them.
LONG_PLANS = {"population.world", "traffic.download"}
# Trying one of these again keeps the parts that it has finished.
RESUMED_PLANS = {
    *LONG_PLANS,
    "airspace.faa",
    "airspace.openaip",
    "forecast.download",
    "population.download",
    "terrain.download",
}

_OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_TILES = (
    ""
    if env.str("UASRISK_TILES", "") == "off"
    else url_from("UASRISK_TILES", "https", "http") or _OSM_TILES
)
_TILE_ORIGINS = ["/".join(_TILES.replace("{s}", "*").split("/")[:3])] if _TILES else []
_OSM_CREDIT = (
    '© <a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noopener">'
    "OpenStreetMap</a> contributors"
)
_TILE_OPTIONS = {
    "attribution": env.str("UASRISK_TILES_CREDIT", "") or _OSM_CREDIT,
    "referrerPolicy": "origin",  # OpenStreetMap refuses requests that do not say who asks
}
LEAFLET_CONFIG = {
    "TILES": [("Map", _TILES, _TILE_OPTIONS)] if _TILES else [],
    "DEFAULT_CENTER": (30, 0),
    "DEFAULT_ZOOM": 2,
    "MIN_ZOOM": 2,
    "MAX_ZOOM": 17,
    "RESET_VIEW": False,
    "ATTRIBUTION_PREFIX": "Leaflet",
}

# Where open data comes from

DOWNLOADS_ARE_ON = downloads_are_on()
GHSL_URL = source_url("UASRISK_GHSL_URL", "https://jeodpp.jrc.ec.europa.eu/ftp/jrc-opendata/GHSL")
TERRAIN_URL = source_url("UASRISK_TERRAIN_URL", "https://copernicus-dem-90m.s3.amazonaws.com")
ADSBLOL_RELEASES_URL = source_url("UASRISK_ADSBLOL_RELEASES_URL", "https://github.com/adsblol")
ADSBLOL_INDEX_URL = source_url(
    "UASRISK_ADSBLOL_INDEX_URL", "https://raw.githubusercontent.com/adsblol"
)
FAA_AIRSPACE_URL = source_url(
    "UASRISK_FAA_AIRSPACE_URL",
    "https://services6.arcgis.com/ssFJjBXIUyZDrSYZ/arcgis/rest/services",
)
OPENAIP_URL = source_url("UASRISK_OPENAIP_URL", "https://s3.openaip.net/openaip-system-exports")
TAF_URL = source_url("UASRISK_TAF_URL", "https://taf.faa.gov/Downloads/APO100_TAF_Final_2025.zip")
DOWNLOAD_CACHE_BYTES = 1_000_000 * whole_number_from("UASRISK_DOWNLOAD_CACHE_MB", 1000)
DOWNLOAD_LIMIT_BYTES = 1_000_000 * whole_number_from("UASRISK_DOWNLOAD_LIMIT_MB", 10_000)
GUEST_DOWNLOADS_BYTES = 1_000_000 * whole_number_from("UASRISK_GUEST_DOWNLOADS_MB", 5000)
DOWNLOAD_FIRST_WAIT_S = 1.0  # before a request is tried again

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF, NONCE],  # django-leaflet starts its map from an inline script
        "style-src": [SELF],
        "img-src": [SELF, "data:", *_TILE_ORIGINS],  # Bootstrap's controls are data: images
        "connect-src": [SELF],
        "form-action": [SELF],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}

# Apps

_OWN_APPS = ["config", "riskcalc", "airtraffic", "encounters", "geodata", "accounts", "core"]
INSTALLED_APPS = [
    *_OWN_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "bootstrap",
    "crispy_bootstrap5",
    "crispy_forms",
    "leaflet",
    "ninja",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "core.web.logs.request_log",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "core.web.middleware.RefusalMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "accounts.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "core.templatetags.figures"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # serve from the packages, so that there is no collectstatic step

USE_I18N = False
TIME_ZONE = "UTC"

# Database and broker

DATABASE_URL = url_from("DATABASE_URL", "postgresql", "postgres")
DATABASES = {"default": database_settings(DATABASE_URL or HOME.database_address)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = url_from("REDIS_URL", "redis", "rediss", "unix")
BROKER_ADDRESS = REDIS_URL or HOME.broker_address
CELERY_BROKER_URL = celery_broker_url(BROKER_ADDRESS)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True  # the broker keeps nothing: state belongs in PostgreSQL
CELERY_WORKER_PREFETCH_MULTIPLIER = 1  # or a busy worker keeps calls from an idle one
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

# Accounts

AUTH_USER_MODEL = "accounts.User"
# Gives the user or guest of a request to core, which cannot import accounts.
CURRENT_OWNER = "accounts.guests.current_owner"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.NumericPasswordValidator"},
]
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "riskcalc:list"
LOGOUT_REDIRECT_URL = "riskcalc:home"
PASSWORD_RESET_TIMEOUT = int(timedelta(days=1).total_seconds())
REQUIRE_SECOND_FACTOR = env.bool("UASRISK_REQUIRE_SECOND_FACTOR", False)

# By account and address together, so that a stranger elsewhere cannot lock the owner out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_FORM_FIELD = "username"
AXES_CLIENT_IP_CALLABLE = "core.web.throttle.client_address"
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False

EMAIL_URL = url_from("EMAIL_URL", "smtp+tls", "smtp+ssl", "smtp")
if EMAIL_URL:
    globals().update(env.email_url_config(EMAIL_URL))
DEFAULT_FROM_EMAIL = env.str("UASRISK_MAIL_FROM", "") or "UAS Risk <uasrisk@localhost>"
EMAIL_TIMEOUT = 30

LOG_REQUESTS = env.bool("UASRISK_LOG_REQUESTS", False)
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "core.web.logs.Formatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        **{app: {"level": "INFO"} for app in _OWN_APPS},
        # Refused requests stay out of the log, because their paths can hold a link's token.
        "django": {"level": "ERROR"},
        # Django leaves it to the server to drop the body of a HEAD, and gunicorn warns of each.
        "gunicorn.http.wsgi": {"level": "ERROR"},
        "rasterio": {"level": "ERROR"},  # a damaged grid's owner is told, and the log need not be
    },
}
