"""Settings, all from the environment. docs/deployment.md lists the variables."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ

from bilexweb.config.folders import data_folder, socket_folder, stored_secret
from extraction.suggestions.server import connected_server

PACKAGE = Path(__file__).resolve().parent.parent
# The folder with templates/ and static/: the package in a wheel, and the repository in a checkout.
PAGES_ROOT = PACKAGE if (PACKAGE / "templates" / "base.html").exists() else PACKAGE.parent
SECRET_KEY = os.environ.get("BILEX_SECRET_KEY") or stored_secret()

PUBLIC_URL = os.environ.get("BILEX_PUBLIC_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
BEHIND_PROXY = PUBLIC_URL.startswith("https://")
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
# Other applications on localhost use Django's default names.
SESSION_COOKIE_NAME, CSRF_COOKIE_NAME, LANGUAGE_COOKIE_NAME = "bilex_session", "bilex_csrf", "bilex_language"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.contrib.postgres",
    "axes",
    "rest_framework",
    "rest_framework.authtoken",
    "drf_spectacular",
    # From the lowest layer up. Each imports only those before it.
    "bilexweb.common",
    "bilexweb.accounts",
    "bilexweb.projects",
    "bilexweb.jobs",
    "bilexweb.corpora",
    "bilexweb.lexicon",
    "bilexweb.suggestions",
    "bilexweb.runs",
    "bilexweb.review",
    "bilexweb.config",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "bilexweb.config.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "bilexweb.config.middleware.refuse_unreadable_requests",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "bilexweb.config.urls"
WSGI_APPLICATION = "bilexweb.config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PAGES_ROOT / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "bilexweb.config.filters"],
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [PAGES_ROOT / "static"]
WHITENOISE_USE_FINDERS = True  # no collecting step
WHITENOISE_MAX_AGE = 0  # names carry no hash, so browsers must ask again after an upgrade

EMBEDDED_DATABASE = not os.environ.get("DATABASE_URL")
EMBEDDED_DATABASE_FOLDER = data_folder() / "postgres" if EMBEDDED_DATABASE else None
_database: dict[str, Any] = (
    {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": "postgres",
        "USER": "postgres",
        "HOST": str(socket_folder()),
        "PORT": 5432,
    }
    if EMBEDDED_DATABASE
    else environ.Env.db_url_config(os.environ["DATABASE_URL"])
)
# So that we notice within a minute when the database's machine vanishes. The address may set other values.
_KEEPALIVE = {"keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3, "tcp_user_timeout": 60_000}
_database["OPTIONS"] = _KEEPALIVE | _database.get("OPTIONS", {})
DATABASES = {"default": _database | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

EMBEDDED_BROKER = not os.environ.get("CELERY_BROKER_URL")
CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or f"redis+socket://{socket_folder()}/valkey.sock"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 3}
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True  # with the next line: a busy process holds no second job that an idle one could do
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 2_500_000  # kB; a process that a large corpus has grown is replaced
IDLE_SECONDS = environ.Env().int("BILEX_IDLE_SECONDS", 900)  # and so is one that has had no job for so long; 0: never

_storage = os.environ.get("BILEX_STORAGE") or str(data_folder() / "private" / "files")
STORAGES = {
    "default": (
        {
            "BACKEND": "bilexweb.projects.s3.BucketStorage",
            "OPTIONS": {"bucket_name": urlsplit(_storage).netloc, "location": urlsplit(_storage).path.strip("/")},
        }
        if _storage.startswith("s3://")
        else {"BACKEND": "bilexweb.projects.storage.FolderStorage", "OPTIONS": {"location": _storage}}
    ),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

MODEL_SERVER = connected_server(os.environ)  # None unless BILEX_MODEL_URL is set

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"} for name in ("MinimumLength", "CommonPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "projects"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25  # hours
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False  # or each try, even a right one, would extend the pause
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "bilexweb.config.middleware.client_address"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": [
        "bilexweb.common.bodies.JSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "bilexweb.common.api.AnyAcceptHeader",
    "DEFAULT_PAGINATION_CLASS": "bilexweb.common.api.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "bilexweb.common.api.handle_exception",
    "PAGE_SIZE": 100,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Bilex",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [],  # choices stay beside their fields
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("fr", "Français")]
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "django": {"level": "WARNING"}},
}
