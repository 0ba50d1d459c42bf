"""Backups on the suite's own database. tests/faults carries them between live servers."""

import gzip
import json
import stat
import threading

import pytest
from django.apps import apps
from django.contrib.auth.models import Group, Permission, User
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from catalog.models import Family, Motor
from catalog.store import save_families
from reports.models import Report
from service.backup import writing
from service.backup.format import tables
from service.startup import migrate
from tests.factories import family
from tests.service.selections import bare_selection

pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    return {
        label: list(model._base_manager.order_by("pk").values())
        for label, model in tables(apps).items()
    }


@pytest.fixture
def backup(owner, tmp_path):
    migrate()
    save_families([family("Ação “1”\n")])
    Motor.objects.filter(rating_cv=10).delete()
    owner.user_permissions.add(Permission.objects.get(codename="change_family"))
    Report.objects.create(
        selection=bare_selection(owner=owner), pdf=bytes(range(256)), options={"tag": "B-1"}
    )
    call_command("backup", tmp_path / "backup.gz")
    return tmp_path / "backup.gz"


def test_a_restore_brings_back_every_row_exactly_and_new_rows_follow_on(backup):
    before = everything()
    User.objects.all().delete()
    Family.objects.all().delete()
    Group.objects.create(name="made after the backup")

    call_command("restore", backup)

    assert everything() == before
    assert User.objects.create_user("next").pk > User.objects.get(username="owner").pk
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_nothing_is_overwritten_unasked(backup, stranger):
    content = backup.read_bytes()

    with pytest.raises(CommandError, match="--replace"):
        call_command("backup", backup)
    with pytest.raises(CommandError, match=r"not empty \(users: 2.*--replace"):
        call_command("restore", backup)

    assert backup.read_bytes() == content
    assert User.objects.count() == 2


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(owner, tmp_path, monkeypatch):
    def write_meanwhile():
        bare_selection(owner=User.objects.create_user("latecomer"))
        connection.close()

    def columns_after_a_write(model, columns=writing.columns):
        if model._meta.model_name == "selection" and writer.ident is None:
            writer.start()
            writer.join(60)
        return columns(model)

    writer = threading.Thread(target=write_meanwhile)
    monkeypatch.setattr(writing, "columns", columns_after_a_write)

    call_command("backup", tmp_path / "backup.gz")

    assert User.objects.filter(username="latecomer").exists()
    assert b"latecomer" not in gzip.decompress((tmp_path / "backup.gz").read_bytes())


def test_a_backup_from_before_a_migration_is_migrated_as_it_is_restored(backup):
    header, *rest = map(json.loads, gzip.decompress(backup.read_bytes()).splitlines())
    # This migration only widened a column, so the rows are also those of the schema before it.
    header["migrations"].remove(["auth", "0012_alter_user_first_name_max_length"])
    header["migrations"].append(["auth", "0011_update_proxy_permissions"])
    backup.write_bytes(gzip.compress("\n".join(map(json.dumps, [header, *rest])).encode()))
    before = everything()

    call_command("restore", backup, replace=True)

    executor = MigrationExecutor(connection)
    assert executor.migration_plan(executor.loader.graph.leaf_nodes()) == []
    assert everything() == before


def damaged_copies(content):
    text = gzip.decompress(content)
    lines = text.splitlines(keepends=True)
    middle = len(content) // 2
    yield "damaged", b""
    yield "damaged", text
    yield "damaged", content[:middle]
    yield "damaged", content[:-1]
    yield "damaged", content[:-8] + bytes(4) + content[-4:]
    yield "damaged", content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]
    yield "damaged", gzip.compress(b"manufacturer,family\n")
    yield "rows are missing", gzip.compress(b"".join(lines[:-1]))
    without_owner = [line for line in lines if b'"owner"' not in line or line[:1] != b"["]
    yield "rows are missing", gzip.compress(b"".join(without_owner))
    yield "other columns", gzip.compress(text.replace(b'"flow_m3h"', b'"flow_gpm"'))
    yield "Upgrade Recalque", gzip.compress(text.replace(b'"0001_initial"', b'"0999_later"'))


def test_a_damaged_backup_is_refused_and_changes_nothing(backup, stranger):
    before = everything()

    for reason, content in damaged_copies(backup.read_bytes()):
        backup.write_bytes(content)
        with pytest.raises(CommandError, match=reason):
            call_command("restore", backup, replace=True)
        assert everything() == before


def test_a_path_that_cannot_be_used_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot write .*missing"):
        call_command("backup", tmp_path / "missing" / "backup.gz")
    with pytest.raises(CommandError, match=r"Cannot read .*missing"):
        call_command("restore", tmp_path / "missing.gz")
