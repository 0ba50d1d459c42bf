import pytest

from tests.api.conftest import Api


@pytest.fixture
def post(owner):
    api = Api(owner)
    return lambda name, body: api.post(f"calculators/{name}/", body)


@pytest.fixture
def calculate(post):
    """The API's answer to a good request."""

    def run(name, **body):
        response = post(name, body)
        assert response.status_code == 200, response.text
        return response.json()

    return run


@pytest.fixture
def refused(post):
    """The fields that the API blames."""

    def run(name, **body):
        response = post(name, body)
        assert response.status_code == 400, response.text
        return list(response.json()["fields"])

    return run
