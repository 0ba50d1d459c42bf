from hydraulics.findings import Finding


def test_findings_are_equal_by_code_and_figures():
    found = Finding("no_intersection", {"static_head_m": 30})
    assert found == Finding("no_intersection", {"static_head_m": 30.0})
    assert found != Finding("no_intersection")


def test_findings_without_figures_share_none():
    Finding("one").params["head_m"] = 1
    assert Finding("another").params == {}
