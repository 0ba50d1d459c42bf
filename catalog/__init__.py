"""Manufacturers, pump families, motors and pipes: storage, import, audit and charts."""

import service.moves  # noqa: F401
