"""Families whose curves are exact parabolas, so that expected values follow by hand."""

from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord


def similar_impeller(diameter, *, largest=200, flow=60, head=50, speed=3500, **fields):
    """H = head·r²·(1.25 − 0.25x²) and η = 75(2x − x²) %, with r = D/largest and x = Q/(flow·r)."""
    ratio = diameter / largest
    shares = (0, 0.75, 1.5)
    curves = {
        "head_m": [[flow * ratio * x, head * ratio**2 * (1.25 - 0.25 * x**2)] for x in shares],
        "efficiency_pct": [[flow * ratio * x, 75 * (2 * x - x**2)] for x in shares],
    }
    return ImpellerRecord(speed_rpm=speed, diameter_mm=diameter, **(curves | fields))


def family(name="A", *, diameters=(160, 180, 200), flow=60, head=50, speed=3500, **fields):
    """Best at (`flow`, `head`) with its largest impeller; NPSHr = 1.5 + 1.5(Q/flow)²."""
    npshr = [[flow * x, 1.5 + 1.5 * x**2] for x in (0, 0.75, 1.5)]
    defaults = {
        "manufacturer": "Test Pumps",
        "impellers": [
            similar_impeller(d, largest=max(diameters), flow=flow, head=head, speed=speed)
            for d in diameters
        ],
        "family_curves": [FamilyCurveRecord(speed_rpm=speed, points=npshr)],
    }
    return FamilyRecord(name=name, **(defaults | fields))
