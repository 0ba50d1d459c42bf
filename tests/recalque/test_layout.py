from graphlib import TopologicalSorter

import grimp

from recalque.translations import PACKAGES, ROOT


def test_no_module_imports_itself_by_any_path():
    """Imports inside functions, or only for types, count too. A circle raises, and is named."""
    graph = grimp.build_graph(*PACKAGES, "tracing", "hydraulics", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}

    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 300


def test_the_engine_and_the_reports_hold_no_page():
    files = [file for package in ("selection", "reports") for file in (ROOT / package).rglob("*")]

    assert [file for file in files if file.suffix in (".html", ".css", ".js")] == []
