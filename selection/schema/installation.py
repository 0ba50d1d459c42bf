"""What users say of their liquid, system and pipes."""

from service.schemas import Input


class LiquidInput(Input):
    temperature_c: float | None = None
    solids: bool = False


class SystemInput(Input):
    pass


class Installation(Input):
    pass
