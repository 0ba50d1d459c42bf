"""Bring curves into the catalogue: all of a table or nothing, and what is sure of a chart.

Admin, command line and API all call `import_file`, directly or through an `ImportJob`.
"""

from catalog.import_report import ImportReport
from catalog.importing.options import ImportOptions
from catalog.importing.running import import_file, start_import
from service.spreadsheets import MAX_FILE_BYTES

IMPORT_PERMISSIONS = ("catalog.add_family", "catalog.change_family")

__all__ = [
    "IMPORT_PERMISSIONS",
    "MAX_FILE_BYTES",
    "ImportOptions",
    "ImportReport",
    "import_file",
    "start_import",
]
