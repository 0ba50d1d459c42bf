"""The WSGI application, for a server other than `recalque serve`."""

import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application
from django.db import connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "recalque.settings")

application = get_wsgi_application()
import_module("service.startup").prepare()
connection.close()  # The server may fork next, and children must not share it.
