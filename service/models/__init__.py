from service.models import lookups
from service.models.api import IdempotencyKey, RateWindow, TokenLabel
from service.models.deployment import Deployment, WorkerPresence
from service.models.shares import Holding, Turn

__all__ = [
    "Deployment",
    "Holding",
    "IdempotencyKey",
    "RateWindow",
    "TokenLabel",
    "Turn",
    "WorkerPresence",
    "lookups",
]
