"""Keep every released name importable, wherever it lives now. `table.py` lists what has moved.

Each package imports this first, since a program may start from any of them.
"""

import sys

from service.moves.finder import MovesFinder

sys.meta_path.insert(0, MovesFinder())
