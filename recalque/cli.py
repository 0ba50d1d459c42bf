"""The `recalque` command."""

import io
import logging
import os
import sys

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, execute_from_command_line, get_commands
from django.db import DatabaseError, ProgrammingError
from django.utils import translation
from django.utils.translation import gettext as _

from recalque.environment import terminal_language
from recalque.terminal.start import end_quickly, set_up_lightly
from service.logs import redact
from service.version import VERSION

USAGE = """\
Recalque selects centrifugal pumps.

usage: recalque COMMAND [options]

  serve             start the web server and its workers
  select            select a pump, as a table, JSON, PDF or DOCX
  import_catalog    read manufacturers' curves or a price list into the catalogue
  undo_import       take a whole import out again
  merge_pumps       merge makers or families that have two names
  remove_pumps      delete a maker or a mistaken family
  export_catalog    write the catalogue as a table
  load_demo         add the demonstration catalogue
  remove_demo       remove the demonstration catalogue
  create_token      print a new API token for a user
  backup            write everything to one file, even while serving
  restore           read a backup into an empty database
  createsuperuser   add an administrator
  changepassword    set a user's password

`recalque COMMAND --help` lists a command's options; `recalque help --commands` lists every command.
"""
WITHOUT_DATABASE = {"check", "makemigrations", "migrate", "showmigrations", "sqlmigrate"}
INTERRUPTED = 130


def main() -> None:
    is_light = sys.argv[1:2] == ["select"] and "DJANGO_SETTINGS_MODULE" not in os.environ
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "recalque.settings")
    # The arrays are small, and requests already run in parallel: BLAS's threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _never_fail_to_print()
    arguments = sys.argv[1:]
    try:
        _dispatch(arguments, is_light)
    except (CommandError, ImproperlyConfigured) as error:
        sys.exit(redact(str(error)))
    except DatabaseError as error:
        if "--traceback" in arguments:
            raise
        problem = _("Cannot use the database: {cause}").format(cause=str(error).strip())
        advice = "" if isinstance(error, ProgrammingError) else _where_the_database_is()
        sys.exit(redact(f"{problem}\n{advice}".strip()))
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again on flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:  # A full disk, or a data folder's file that belongs to another user.
        if "--traceback" in arguments:
            raise
        sys.exit(redact(str(error)))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _dispatch(arguments: list[str], is_light: bool) -> None:
    if arguments in ([], ["help"], ["--help"], ["-h"]):
        print(USAGE, end="")
    elif arguments in (["version"], ["--version"]):
        print(VERSION)
    else:
        is_light = is_light and not _asks_for_help(arguments)
        (set_up_lightly if is_light else django.setup)()
        translation.activate(terminal_language())
        if arguments[0] != "serve":
            _log_to_standard_error()
        if not is_light and _needs_database(arguments):
            from service.startup import prepare  # Models load only after set-up.

            prepare()
        execute_from_command_line(["recalque", *arguments])
        if is_light:
            end_quickly()


def _asks_for_help(arguments: list[str]) -> bool:
    return bool({"-h", "--help"} & set(arguments))


def _needs_database(arguments: list[str]) -> bool:
    return arguments[0] in get_commands().keys() - WITHOUT_DATABASE and not _asks_for_help(
        arguments
    )


def _never_fail_to_print() -> None:
    """A pipe or an old console may lack "³" or "ã"."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")


def _log_to_standard_error() -> None:
    """Scripts read a command's standard output."""
    for handler in logging.getLogger().handlers:
        if isinstance(handler, logging.StreamHandler):
            handler.setStream(sys.stderr)


def _where_the_database_is() -> str:
    if os.environ.get("DATABASE_URL"):
        return _("Check DATABASE_URL, and that the database exists and its server is running.")
    return _("It is in {folder}.").format(folder=settings.DATA_DIR)
