import os
from functools import partial
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from kombu import Connection

from recalque import environment as env

number = partial(env.number, "SETTING", 1)
database = partial(env.database, Path("data"))
broker = partial(env.broker_url, Path("data"))


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        *[("SETTING", value, number) for value in ("soon", "0", "-1", "nan", "inf", "1e9")],
        ("SETTING", "maybe", partial(env.flag, "SETTING")),
        *[
            ("SETTING", value, partial(env.time_zone, "SETTING", "UTC"))
            for value in ("Brasil", "America", "../hunter2")
        ],
        ("SETTING", "often", partial(env.rate, "SETTING", "off")),
        *[
            ("SETTING", value, partial(env.https_origin, "SETTING"))
            for value in ("pumps.example", "http://pumps.example", "https://example.com/pumps")
        ],
        ("DATABASE_URL", "mysql://ana:hunter2@db/pumps", database),
        ("DATABASE_URL", "postgresql://ana:hunter2@db:port/pumps", database),
        ("DATABASE_URL", "postgresql://ana:hunter2#@db/pumps", database),
        ("DATABASE_URL", "postgresql://", database),
        ("CELERY_BROKER_URL", "hunter2", broker),
    ],
)
def test_a_mistaken_setting_is_named_and_its_value_is_not(name, value, read, monkeypatch):
    monkeypatch.setenv(name, value)

    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read()

    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(("value", "expected"), [("True", True), (" 1 ", True), ("", False)])
def test_a_flag_takes_the_usual_spellings(value, expected, monkeypatch):
    monkeypatch.setenv("SETTING", value)

    assert env.flag("SETTING") is expected


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({"LANG": "pt_BR.UTF-8"}, "pt-br"),
        ({"LANG": "C.UTF-8"}, "en"),
        ({"LANG": "pt_BR.UTF-8", "LC_ALL": "es_AR"}, "en"),
        ({"LANG": "en_GB", "RECALQUE_LANGUAGE": "pt-br"}, "pt-br"),
    ],
)
def test_commands_speak_the_locales_language_unless_told(variables, language, monkeypatch):
    monkeypatch.setattr(os, "environ", variables)

    assert env.terminal_language() == language


def test_an_emptied_secret_is_generated_again(tmp_path):
    (tmp_path / "secret_key").touch()

    assert len(env.generated_secret(tmp_path)) >= 50


def test_relative_sqlite_files_lie_in_the_data_folder(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "sqlite:///pumps.db")
    monkeypatch.setenv("CELERY_BROKER_URL", "sqla+sqlite:///queue.db")

    assert Path(database()["NAME"]) == Path("data/pumps.db")
    assert broker() == f"sqla+sqlite:///{Path('data/queue.db')}"


def test_each_folder_keeps_a_secret_of_its_own(tmp_path_factory):
    one, other = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("other")

    assert env.generated_secret(one) == env.generated_secret(one) != env.generated_secret(other)


@pytest.mark.filterwarnings("ignore:The ``noload`` loader")
@pytest.mark.parametrize("name", ["a%20b", "a?b=c", "a#b;c", "São João"])
def test_the_embedded_broker_lies_in_its_folder_whatever_the_name(name, tmp_path):
    (folder := tmp_path / name).mkdir()
    url = env.broker_url(folder)

    with Connection(url, transport_options=env.broker_options(url)) as connection:
        connection.default_channel.queue_declare("jobs")

    assert list(tmp_path.rglob("*")) == [folder, folder / "broker.sqlite3"]
