from service.models import lookups
from service.models.api import IdempotencyKey, RateWindow, TokenLabel
from service.models.deployment import Deployment, WorkerPresence
from service.models.shares import Holding, Turn
from service.models.uploads import ColumnMapping, KeptFile

__all__ = [
    "ColumnMapping",
    "Deployment",
    "Holding",
    "IdempotencyKey",
    "KeptFile",
    "RateWindow",
    "TokenLabel",
    "Turn",
    "WorkerPresence",
    "lookups",
]
