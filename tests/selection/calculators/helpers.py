from pytest import approx  # noqa: PT013


def codes(answer, key="warnings"):
    return [warning["code"] for warning in answer[key]]


def point(answer):
    return answer["flow_m3h"], answer["head_m"]


def printed(*figures, decimals=2):
    """Equal to figures that were rounded for print."""
    return approx(figures if len(figures) > 1 else figures[0], abs=0.51 * 10**-decimals)
