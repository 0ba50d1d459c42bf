from catalog.models.applied import AppliedImport, ImportedFamily
from catalog.models.imports import ImportJob, ImportPage
from catalog.models.motors import Motor, ReserveBand, ReserveRule
from catalog.models.pipes import ClassFactor, Fitting, FittingLength, PipeMaterial, PipeSize
from catalog.models.pumps import Family, FamilyCurve, Impeller, Manufacturer
from catalog.models.revisions import FamilyRevision
from catalog.models.sources import SourcePage
from catalog.models.state import CatalogState, CompiledFamily

__all__ = [
    "AppliedImport",
    "CatalogState",
    "ClassFactor",
    "CompiledFamily",
    "Family",
    "FamilyCurve",
    "FamilyRevision",
    "Fitting",
    "FittingLength",
    "Impeller",
    "ImportJob",
    "ImportPage",
    "ImportedFamily",
    "Manufacturer",
    "Motor",
    "PipeMaterial",
    "PipeSize",
    "ReserveBand",
    "ReserveRule",
    "SourcePage",
]
