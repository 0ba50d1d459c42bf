"""Manufacturers, pump families, motors and pipes: storage, import, audit and charts."""
