"""Read settings from the environment, refusing a mistaken one by name."""

import locale
import math
import os
import secrets
import sqlite3
import tempfile
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, quote, unquote, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured

SQLITE = "django.db.backends.sqlite3"
BROKER_SCHEMES = ("redis", "rediss", "amqp", "amqps", "pyamqp", "sqla+sqlite")
TLS_SCHEMES = ("rediss", "amqps")
# Longer than the largest import holds SQLite's single write lock.
SQLITE_WAIT_SECONDS = 300


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def choice(name: str, default: str, allowed: tuple[str, ...]) -> str:
    value = text(name, default).lower()
    if value not in allowed:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(allowed)}.")
    return value


def flag(name: str) -> bool:
    yes, no = ("1", "true", "yes"), ("0", "false", "no")
    return choice(name, "0", yes + no) in yes


def number(name: str, default: float) -> float:
    try:
        value = float(text(name, str(default)))
    except ValueError:
        value = math.nan
    if not 0 < value <= 100_000:
        raise ImproperlyConfigured(f"{name} must be a number above 0 and at most 100000.")
    return value


def rate(name: str, default: str) -> tuple[int, int] | None:
    """`600/min` as (requests, seconds); None for `off`."""
    periods = {"s": 1, "min": 60, "h": 3600, "day": 86400}
    count, _, period = text(name, default).lower().partition("/")
    if count == "off":
        return None
    if not (count.isdecimal() and int(count) > 0 and period in periods):
        raise ImproperlyConfigured(f"{name} must be like 10/s, 600/min, 50/h or 900/day, or off.")
    return int(count), periods[period]


def time_zone(name: str, default: str) -> str:
    try:
        return ZoneInfo(text(name, default)).key
    except (KeyError, OSError, ValueError):
        raise ImproperlyConfigured(f"{name} must name a time zone, such as {default}.") from None


def terminal_language() -> str:
    """Portuguese where the user's locale is, else English."""
    names = ("RECALQUE_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    # Windows sets none of these, and names its locale Portuguese_Brazil.
    chosen = next(filter(None, map(text, names)), locale.setlocale(locale.LC_CTYPE))
    return "pt-br" if chosen.lower().startswith(("pt", "portuguese")) else "en"


def url(name: str, schemes: tuple[str, ...]) -> SplitResult | None:
    if not text(name):
        return None
    try:
        parts = urlsplit(text(name))
        if parts.scheme in schemes and parts.port != 0 and (parts.hostname or parts.path):
            return parts
    except ValueError:
        pass
    # The value stays out of the message: it may hold a password.
    starts = ", ".join(f"{scheme}://" for scheme in schemes)
    raise ImproperlyConfigured(f"{name} must be a valid URL starting with one of {starts}.")


def https_origin(name: str) -> str:
    if not (parts := url(name, ("https",))):
        return ""
    if not parts.hostname or parts.username or parts.path.strip("/"):
        raise ImproperlyConfigured(f"{name} must be like https://pumps.example.com, with no path.")
    return f"https://{parts.netloc.lower()}"


def data_folder() -> Path:
    folder = Path(text("RECALQUE_DATA_DIR") or platformdirs.user_data_dir("recalque"))
    folder = folder.expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Not `tempfile`, which on Windows tries name after name in a folder that it may not write.
        probe = folder / f"probe-{secrets.token_hex(8)}"
        probe.touch()
        probe.unlink()
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot write to the data folder {folder} ({error.strerror}). "
            "Set RECALQUE_DATA_DIR to a folder that you can write to."
        ) from None
    return folder


def generated_secret(folder: Path) -> str:
    """The folder's secret key, readable only by its owner, and the same for all who race for it."""
    path = folder / "secret_key"

    def stored() -> str:
        return path.read_text(errors="replace").strip() if path.exists() else ""

    if not stored():
        from filelock import FileLock  # Slow to import, and needed once.

        with FileLock(folder / "prepare.lock"):
            if not stored():
                with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
                    draft.write(secrets.token_urlsafe(50).encode())
                Path(draft.name).replace(path)
    return stored()


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any]
    if url("DATABASE_URL", ("postgres", "postgresql", "sqlite")):
        config = dict(dj_database_url.parse(text("DATABASE_URL")))
    else:
        config = {"ENGINE": SQLITE, "NAME": str(_private_file(folder / "recalque.sqlite3"))}
    defaults: dict[str, Any] = {"connect_timeout": 5}
    if config["ENGINE"] == SQLITE:
        config["NAME"] = str(folder / config["NAME"])
        defaults = {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA journal_size_limit=67108864",
            # A transaction that starts as a reader cannot wait for the write lock; it fails.
            "transaction_mode": "IMMEDIATE",
            "timeout": SQLITE_WAIT_SECONDS,
        }
    options = defaults | config.get("OPTIONS", {})
    return config | {"OPTIONS": options, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


def broker_url(folder: Path) -> str:
    parts = url("CELERY_BROKER_URL", BROKER_SCHEMES)
    if parts and parts.scheme != "sqla+sqlite":
        # Left in the URL, one TLS option would displace all that `broker_tls` gives.
        address, _, query = text("CELERY_BROKER_URL").partition("?")
        kept = [option for option in query.split("&") if option and not option.startswith("ssl_")]
        is_tls = parts.scheme in TLS_SCHEMES
        return f"{address}?{'&'.join(kept)}".rstrip("?") if is_tls else text("CELERY_BROKER_URL")
    path = folder / (unquote(parts.path[1:]) if parts else "broker.sqlite3")
    return "sqla+sqlite:///" + quote(os.fsencode(path), safe="/:\\")


def broker_tls() -> dict[str, Any] | None:
    """Verify the broker's certificate and name, unless the URL's `ssl_` options say otherwise.

    Left to themselves, Celery's transports check neither for Redis, and no name for RabbitMQ.
    """
    parts = url("CELERY_BROKER_URL", BROKER_SCHEMES)
    if not parts or parts.scheme not in TLS_SCHEMES:
        return None
    import ssl  # Slow to import, and seldom needed.

    stated = {name: value for name, value in parse_qsl(parts.query) if name.startswith("ssl_")}
    level = stated.pop("ssl_cert_reqs", "required").upper().removeprefix("CERT_")
    if level not in ("REQUIRED", "OPTIONAL", "NONE"):
        raise ImproperlyConfigured("In CELERY_BROKER_URL, ssl_cert_reqs must be required or none.")
    checks_name = stated.pop("ssl_check_hostname", "").lower() != "false" and level != "NONE"
    options = stated | {"ssl_cert_reqs": ssl.VerifyMode[f"CERT_{level}"]}
    if parts.scheme == "rediss":
        return options | {"ssl_check_hostname": checks_name}
    options = {name.removeprefix("ssl_"): value for name, value in options.items()}
    return options | ({"server_hostname": parts.hostname} if checks_name else {})


def broker_options(broker: str) -> dict[str, Any]:
    """A request never waits long for the broker: a job that it misses is sent again later."""
    options: dict[str, Any] = {"max_retries": 0}
    if broker.startswith("sqla"):
        # SQLAlchemy's versions disagree on escapes in a URL's path, so it is handed the connection.
        path = unquote(broker.partition(":///")[2], errors="surrogateescape")
        connect = partial(sqlite3.connect, path, timeout=30, check_same_thread=False)
        return options | {"creator": connect, "max_overflow": -1}
    if broker.startswith("redis"):
        return options | {"socket_timeout": 3, "socket_connect_timeout": 3}
    return options | {"read_timeout": 3, "write_timeout": 3}


def _private_file(path: Path) -> Path:
    if not path.exists():
        path.touch(mode=0o600)
    return path
