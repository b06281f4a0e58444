"""Settings. The defaults need no server but this one; docs/running.md lists the variables."""

from pathlib import Path
from typing import Any

import environ

from config import data_folder, network, services

env = environ.Env()

# A wheel carries templates, static files and fixtures inside this package.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
FIXTURES_DIR = _ASSETS / "fixtures"
STATIC_DIR = _ASSETS / "static"

TRAINSTAFF_HOME, SECRET_KEY = data_folder.prepare()
DEBUG: bool = env.bool("TRAINSTAFF_DEBUG", default=False)
LOAD_DEMO: bool = env.bool("TRAINSTAFF_DEMO", default=True)
ALLOWED_HOSTS: list[str] = [
    "127.0.0.1",
    "localhost",
    "[::1]",
    *env.list("TRAINSTAFF_ALLOWED_HOSTS", default=[]),
]
# Where other people's browsers find the site. Blank when only this computer can.
PUBLIC_URL: str = env.str("TRAINSTAFF_URL", default="")
if PUBLIC_URL:
    _host, _origin = network.read_public_url(PUBLIC_URL)
    PUBLIC_URL = f"{_origin}/"
    ALLOWED_HOSTS.append(_host)
    CSRF_TRUSTED_ORIGINS = [_origin]
    if _origin.startswith("http:"):
        # Over plain HTTP a browser ignores this header, and reports an error on every page.
        SECURE_CROSS_ORIGIN_OPENER_POLICY = None

# Each is called once with the demo organisation, in this order, inside its scope.
DEMO_LOADERS = [
    "apps.accounts.demo_roster.load",
    "apps.competency.demo.records.load",
    "apps.competency.demo.assessments.load",
    "apps.certificates.demo.load",
    "apps.learning.demo.load",
]

COMPETENCY_YEARS = 3
COMPETENCY_EXPIRING_DAYS = 90

INSTALLED_APPS = [
    "config",
    "apps.accounts",
    "apps.rules",
    "apps.scenarios",
    "apps.drills",
    "apps.learning",
    "apps.competency",
    "apps.certificates",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "channels",
    "django_htmx",
    "rest_framework",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "apps.accounts.middleware.OrganisationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

ROOT_URLCONF = "config.urls"
ASGI_APPLICATION = "config.asgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
FORM_RENDERER = "apps.accounts.forms.Renderer"

DATABASE_URL: str = env.str("DATABASE_URL", default="")
REDIS_URL: str = env.str("REDIS_URL", default="")

DATABASES = {"default": services.database(DATABASE_URL, TRAINSTAFF_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CHANNEL_LAYERS = {"default": services.channel_layer(REDIS_URL)}

CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_ALWAYS_EAGER = not REDIS_URL
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_SCHEDULE_FILENAME = str(TRAINSTAFF_HOME / "beat-schedule")
# Each schedule is in seconds, so that config/periodic.py can keep it where there is no beat.
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "sweep-drills": {"task": "drills.sweep", "schedule": 10, "options": {"expires": 60}},
    "resume-batches": {"task": "certificates.resume_batches", "schedule": 30},
    "resume-checks": {"task": "scenarios.resume_checks", "schedule": 30},
    "remind": {"task": "competency.remind", "schedule": 3600},
}

# With no server, mail stays in the database for administrators to read.
MAIL_URL: str = env.str("TRAINSTAFF_MAIL_URL", default="")
DEFAULT_FROM_EMAIL: str = env.str("TRAINSTAFF_MAIL_FROM", default="")
MAIL_SERVER = services.mail_server(MAIL_URL, DEFAULT_FROM_EMAIL)
if MAIL_SERVER:
    CELERY_BEAT_SCHEDULE["deliver-mail"] = {
        "task": "accounts.deliver_mail",
        "schedule": 10,
        "options": {"expires": 60},
    }

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["apps.accounts.backends.UsernameOrEmailBackend"]
LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = LOGIN_URL
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
# Browsers share cookies between ports, so stay clear of other Django sites on this machine.
SESSION_COOKIE_NAME = "trainstaff_session"

LANGUAGE_CODE = "en-au"
TIME_ZONE = "UTC"
USE_TZ = True
FORMAT_MODULE_PATH = "config.formats"

STATIC_URL = "/static/"
STATICFILES_DIRS = [STATIC_DIR]
# Served from where they lie, so there is no collectstatic step. Their names carry no hash, so
# browsers must revalidate them.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

# With DEBUG off, Django's own default would print no errors.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"refusals": {"()": "config.logs.RefusalsInOneLine"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["refusals"]},
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "WARNING"}},
}
