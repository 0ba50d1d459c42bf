from service.models.api import IdempotencyKey, RateWindow, TokenLabel
from service.models.deployment import Deployment, WorkerPresence

__all__ = ["Deployment", "IdempotencyKey", "RateWindow", "TokenLabel", "WorkerPresence"]
