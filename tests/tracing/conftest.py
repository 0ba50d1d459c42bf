import pytest

from tracing import has_ocr


@pytest.fixture
def _ocr():
    if not has_ocr():
        pytest.skip("The ocr extra is not installed")
