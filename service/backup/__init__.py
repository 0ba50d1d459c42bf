"""The whole database as one file that SQLite and PostgreSQL both read.

The file is gzipped JSON lines: a header naming the migrations, then each table as an object with
its columns followed by one array a row, then an object with the total of rows.
"""

from service.backup.format import BackupError
from service.backup.reading import restore_backup
from service.backup.writing import write_backup

__all__ = ["BackupError", "restore_backup", "write_backup"]
