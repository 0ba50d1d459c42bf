from xml.etree import ElementTree

from django.utils import translation

from selection.schema.installation import Installation
from selection.sketch import installation_svg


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
