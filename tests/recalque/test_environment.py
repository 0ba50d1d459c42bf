from functools import partial
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from recalque import environment as env

number = partial(env.number, "SETTING", 1)
database = partial(env.database, Path("data"))
broker = partial(env.broker_url, Path("data"))


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        *[("SETTING", value, number) for value in ("soon", "0", "-1", "nan", "inf", "1e9")],
        ("SETTING", "maybe", partial(env.flag, "SETTING")),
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


def test_relative_sqlite_files_lie_in_the_data_folder(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "sqlite:///pumps.db")
    monkeypatch.setenv("CELERY_BROKER_URL", "sqla+sqlite:///queue.db")

    assert Path(database()["NAME"]) == Path("data/pumps.db")
    assert broker() == f"sqla+sqlite:///{Path('data/queue.db')}"


def test_each_folder_keeps_a_secret_of_its_own(tmp_path_factory):
    one, other = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("other")

    assert env.generated_secret(one) == env.generated_secret(one) != env.generated_secret(other)
