from django.urls import path

from catalog.api import analysis, components, families, transfer, upkeep

urlpatterns = [
    path("manufacturers/", families.ManufacturerList.as_view(), name="manufacturers"),
    path("manufacturers/<int:id>/", upkeep.OneManufacturer.as_view(), name="manufacturer"),
    path(
        "manufacturers/<int:id>/merge/",
        upkeep.ManufacturerMerge.as_view(),
        name="manufacturer-merge",
    ),
    path("families/", families.FamilyList.as_view(), name="families"),
    path("families/<int:id>/", families.OneFamily.as_view(), name="family"),
    path("families/<int:id>/curve/", families.OneCurve.as_view(), name="curve"),
    path("families/<int:id>/analysis/", analysis.FamilyAnalysis.as_view(), name="analysis"),
    path("families/<int:id>/merge/", upkeep.FamilyMerge.as_view(), name="family-merge"),
    path("duplicates/", upkeep.DuplicateList.as_view(), name="duplicates"),
    path("motors/", components.MotorList.as_view(), name="motors"),
    path("reserve-rules/", components.ReserveRuleList.as_view(), name="reserve-rules"),
    path("pipes/", components.PipeList.as_view(), name="pipes"),
    path("fittings/", components.FittingList.as_view(), name="fittings"),
    path("imports/", transfer.ImportList.as_view(), name="imports"),
    path("imports/template/", transfer.ImportTemplate.as_view(), name="import-template"),
    path("imports/<uuid:id>/", transfer.OneImport.as_view(), name="import"),
    path("imports/<uuid:id>/apply/", transfer.ImportApply.as_view(), name="import-apply"),
    path("applied-imports/", upkeep.AppliedImportList.as_view(), name="applied-imports"),
    path("applied-imports/<uuid:id>/undo/", upkeep.ImportUndo.as_view(), name="import-undo"),
    path("export/", transfer.Export.as_view(), name="export"),
]
