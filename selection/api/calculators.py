"""One typed route for each calculator."""

from django.urls import URLPattern, path
from django.utils.text import format_lazy
from rest_framework.request import Request

from selection.calculators import CALCULATORS, Calculator
from service.api.operations import Endpoint
from service.api.views import ApiView
from service.schemas import Input, Output


def _route(name: str, calculator: Calculator) -> URLPattern:
    class Calculate(ApiView):
        @Endpoint(
            f"calculate_{name.replace('-', '_')}",
            calculator.output,
            body=calculator.input,
            description=format_lazy("{}\n{}", calculator.title, calculator.description),
        )
        def post(self, request: Request, body: Input) -> Output:
            return calculator.run(body)

    return path(f"calculators/{name}/", Calculate.as_view(), name=f"calculator-{name}")


urlpatterns = [_route(name, calculator) for name, calculator in CALCULATORS.items()]
