"""Settings, read from the environment. docs/operations.md lists the variables."""

from datetime import timedelta
from urllib.parse import urlsplit

import fontpkg_fira_sans
from csp.constants import NONE, SELF

from recalque import environment as env
from recalque.api import description
from recalque.translations import compile_translations

DATA_DIR = env.data_folder()
DEBUG = False
# The first process to start stores its generated key in the database, and the rest adopt it.
GENERATED_SECRET = env.generated_secret(DATA_DIR)
GIVEN_SECRET = env.text("RECALQUE_SECRET_KEY")
SECRET_KEY = GIVEN_SECRET or GENERATED_SECRET

RECALQUE_REQUIRE_LOGIN = env.flag("RECALQUE_REQUIRE_LOGIN")
RECALQUE_CURRENCY = env.text("RECALQUE_CURRENCY", "R$")

INSTALLED_APPS = [
    "recalque",
    "pages",
    "reports",
    "selection",
    "catalog",
    "service",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "csp",
    "rest_framework",
    "knox",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "service.health.health_middleware",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "service.middleware.request_log",
    "service.middleware.no_nul_in_queries",
    "service.sessions.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "service.gate.Gate",
    "service.middleware.body_limit",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "recalque.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

DATABASES = {"default": env.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGES = [("pt-br", "Português"), ("en", "English")]
LANGUAGE_CODE = env.choice("RECALQUE_LANGUAGE", "pt-br", tuple(dict(LANGUAGES)))
LOCALE_PATHS = [compile_translations(DATA_DIR / "locale")]
TIME_ZONE = env.time_zone("RECALQUE_TIME_ZONE", "America/Sao_Paulo")

# Served straight from the installed packages: there is no collectstatic step.
STATIC_URL = "/static/"
STATICFILES_DIRS = [("fonts", fontpkg_fira_sans.ROOT / "files")]
WHITENOISE_USE_FINDERS = True

# Jobs. The job's row is the truth, so the broker need keep no results and redeliver nothing.
RECALQUE_JOB_STALE_SECONDS = env.number("RECALQUE_JOB_STALE_SECONDS", 30)
RECALQUE_JOB_WAIT_SECONDS = env.number("RECALQUE_JOB_WAIT_SECONDS", 7200)
RECALQUE_QUICK_JOB_SECONDS = env.number("RECALQUE_QUICK_JOB_SECONDS", 120)
RECALQUE_LONG_JOB_SECONDS = env.number("RECALQUE_LONG_JOB_SECONDS", 1800)
CELERY_BROKER_URL = env.broker_url(DATA_DIR)
# Celery prefers the environment's own CELERY_BROKER_URL to that setting, but not to these.
CELERY_BROKER_READ_URL = CELERY_BROKER_WRITE_URL = CELERY_BROKER_URL
CELERY_BROKER_USE_SSL = env.broker_tls()
CELERY_BROKER_TRANSPORT_OPTIONS = env.broker_options(CELERY_BROKER_URL)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_HEARTBEAT = 0  # A worker busy with a job could not send them.
CELERY_TASK_QUEUES = {name: {"routing_key": name} for name in ("recalque.quick", "recalque.long")}
CELERY_TASK_DEFAULT_QUEUE = "recalque.long"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
# It touches only tasks acknowledged late, which ours are not; unset, it warns at every outage.
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True

# Retention.
RECALQUE_KEEP_ANONYMOUS_DAYS = env.number("RECALQUE_KEEP_ANONYMOUS_DAYS", 30)
RECALQUE_KEEP_FILES_DAYS = env.number("RECALQUE_KEEP_FILES_DAYS", 90)

# Quotas, for each signed-in user and for each anonymous address.
RECALQUE_STORAGE_MB = {
    "user": env.number("RECALQUE_STORAGE_MB", 10_000),
    "visitor": env.number("RECALQUE_VISITOR_STORAGE_MB", 500),
}
RECALQUE_QUEUED_JOBS = {
    "user": env.number("RECALQUE_QUEUED_JOBS", 1000),
    "visitor": env.number("RECALQUE_VISITOR_QUEUED_JOBS", 50),
}

# Hosts, and the TLS proxy that a public address implies.
RECALQUE_NAMED_HOSTS = env.words("RECALQUE_ALLOWED_HOSTS")
RECALQUE_PUBLIC_URL = env.https_origin("RECALQUE_PUBLIC_URL")
RECALQUE_TRUSTED_PROXY = env.text("RECALQUE_TRUSTED_PROXY", "127.0.0.1")
if RECALQUE_PUBLIC_URL:
    RECALQUE_NAMED_HOSTS.append(urlsplit(RECALQUE_PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [RECALQUE_PUBLIC_URL]
    SECURE_SSL_HOST = urlsplit(RECALQUE_PUBLIC_URL).netloc
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    LANGUAGE_COOKIE_SECURE = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *RECALQUE_NAMED_HOSTS]

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

# Request bodies. The field count admits an admin form holding a family's every curve.
RECALQUE_MAX_UPLOAD_BYTES = 100 * 2**20
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 2**20  # A page's form, files apart.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
DATA_UPLOAD_MAX_NUMBER_FILES = 500

# The API, and rate limits: per signed-in user, per anonymous address, and on what is slow.
RECALQUE_RATE_LIMITS = {
    "user": env.rate("RECALQUE_RATE_LIMIT", "12000/min"),
    "visitor": env.rate("RECALQUE_VISITOR_RATE_LIMIT", "1200/min"),
    "bulk": env.rate("RECALQUE_BULK_RATE_LIMIT", "120/min"),
    "sign_in": env.rate("RECALQUE_SIGN_IN_RATE_LIMIT", "120/min"),
    # In seconds of processor time, of costly requests alone.
    "user_work": env.rate("RECALQUE_WORK_LIMIT", "30/min"),
    "visitor_work": env.rate("RECALQUE_VISITOR_WORK_LIMIT", "20/min"),
}
RECALQUE_API_EXAMPLES = description.EXAMPLES
SPECTACULAR_SETTINGS = description.SPECTACULAR_SETTINGS
REST_FRAMEWORK = {"DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema"}

# Signing in.
LOGIN_URL = "login"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
KNOX_TOKEN_MODEL = "knox.AuthToken"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AXES_FAILURE_LIMIT = max(1, int(env.number("RECALQUE_LOGIN_ATTEMPTS", 5)))
AXES_COOLOFF_TIME = timedelta(minutes=env.number("RECALQUE_LOCKOUT_MINUTES", 15))
# By the pair, so that nobody can lock out a colleague, nor one user a whole office.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "service/locked_out.html"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "service.logs.RedactingFormatter"}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "stream": "ext://sys.stdout",
            "formatter": "line",
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        "service": {
            "level": env.choice("RECALQUE_LOG_LEVEL", "info", ("info", "warning", "error")).upper()
        },
    },
}
