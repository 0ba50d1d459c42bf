"""Settings, read from the environment."""

import os
from pathlib import Path

import dj_database_url
import platformdirs
from django.core.management.utils import get_random_secret_key

from recalque.translations import compile_translations

PACKAGE_DIR = Path(__file__).resolve().parent
DATA_DIR = Path(os.environ.get("RECALQUE_DATA_DIR") or platformdirs.user_data_dir("recalque"))
DATA_DIR.mkdir(parents=True, exist_ok=True)

_secret = DATA_DIR / "secret_key"
if not _secret.exists():
    _secret.write_text(get_random_secret_key())
SECRET_KEY = _secret.read_text()
DEBUG = False
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]

RECALQUE_REQUIRE_LOGIN = os.environ.get("RECALQUE_REQUIRE_LOGIN") == "1"
RECALQUE_CURRENCY = os.environ.get("RECALQUE_CURRENCY", "R$")

INSTALLED_APPS = [
    "recalque",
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
    "rest_framework",
    "knox",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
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

DATABASES = {
    "default": dj_database_url.config(default=f"sqlite:///{DATA_DIR / 'recalque.sqlite3'}")
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = "pt-br"
LANGUAGES = [("pt-br", "Português"), ("en", "English")]
LOCALE_PATHS = [compile_translations(DATA_DIR / "locale")]
TIME_ZONE = "America/Sao_Paulo"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
