from xml.etree import ElementTree

from django.utils import translation

from selection.presenting.sketch import installation_svg, request_svg
from selection.schema.installation import Installation
from selection.schema.request import SelectionRequest


def test_the_sketch_stands_alone_and_states_each_level():
    site = Installation.parse(
        {
            "source": {"level_m": -4},
            "discharge": [{"length_m": 10, "inner_diameter_mm": 100}],
            "reservoirs": [{"level_m": 42.5}],
        }
    )
    with translation.override("pt-br"):
        drawing = ElementTree.fromstring(installation_svg(site))
    assert drawing.tag == "{http://www.w3.org/2000/svg}svg"
    assert set(drawing.itertext()) == {"−4,00\xa0m", "0,00\xa0m", "42,50\xa0m"}
    assert all({"fill", "stroke"} & set(shape.attrib) for shape in drawing.iter())


def test_a_well_has_its_own_sketch_once_its_levels_are_known():
    asked = {"flow_m3h": 10, "head_m": 80}
    assert request_svg(SelectionRequest.parse(asked | {"well": {"casing_mm": 150}})) is None
    well = {"casing_mm": 150, "dynamic_level_m": 55, "setting_depth_m": 66}
    with translation.override("en"):
        drawing = ElementTree.fromstring(
            request_svg(SelectionRequest.parse(asked | {"well": well}))
        )
    assert {"Static level", "Setting depth: 66.00\xa0m"} < set(drawing.itertext())
