"""Settings. The defaults need no server but this one; docs/running.md lists the variables."""

from pathlib import Path

import environ

from config import data_folder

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

COMPETENCY_YEARS = 3
COMPETENCY_EXPIRING_DAYS = 90

INSTALLED_APPS = [
    "config",
    "apps.accounts",
    "apps.rules",
    "apps.scenarios",
    "apps.drills",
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

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": TRAINSTAFF_HOME / "trainstaff.sqlite3",
        "OPTIONS": {
            # Without these, a write that meets another fails at once instead of waiting its turn.
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        },
    },
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CHANNEL_LAYERS = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}

CELERY_BROKER_URL = "memory://"
CELERY_TASK_ALWAYS_EAGER = True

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
