"""drf-spectacular's settings: the head of the OpenAPI document."""

from pathlib import Path

# Real requests and answers by operation. tests/api/test_examples.py checks and records them.
EXAMPLES = Path(__file__).with_name("examples.json")
INTRODUCTION = """\
Centrifugal pump selection from a multi-manufacturer catalogue.

- Send `Authorization: Token …`. Tokens are made at `/tokens/` or by `recalque create_token`.
- A field's unit is in its name. `null` means unknown, never zero. Numbers use a dot.
- Every error is `{code, message, fields}`; a 400 names the fields at fault.
- Warnings and reasons are `{code, message, params}`. Codes are stable; messages follow
  `Accept-Language` (`pt-br` or `en`).
- A 202 starts a job: read its `Location` until `status` is `done` or `failed`.
- JSON may have 2 MB and 32 levels. Past the rate limit the answer is 429, with `Retry-After`.
- A family with `is_demo` is invented demonstration data: do not buy on it.
- The examples are real answers from the demonstration catalogue, with long lists cut short.
"""

SPECTACULAR_SETTINGS = {
    "TITLE": "Recalque API",
    "VERSION": "1",
    "DESCRIPTION": INTRODUCTION,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": ["service.api.openapi.add_components"],
}
