"""Repeat a chore in the background for the life of the process."""

import logging
import threading
import time
from collections.abc import Callable

from django.db import DatabaseError, close_old_connections

logger = logging.getLogger(__name__)


def repeat(chore: Callable[[], None], seconds: float) -> None:
    """Run `chore` now and then every `seconds`, whether or not the last run failed."""

    def loop() -> None:
        while True:
            try:
                close_old_connections()
                chore()
            except DatabaseError as error:
                logger.warning("A background chore could not use the database: %s", error)
            except Exception:
                logger.exception("A background chore failed")
            time.sleep(seconds)

    threading.Thread(target=loop, daemon=True).start()
