"""The textbook's pumping line for 30 m³/h, and losses worked out by hand."""


def pvc(length, *equivalent_lengths, **fields):
    fittings = [{"equivalent_length_m": each} for each in equivalent_lengths]
    return {"length_m": length, "material": "pvc", "fittings": fittings} | fields


def textbook_line(**changes):
    return {
        "altitude_m": 500,
        "atmosphere": "textbook",
        "pump_level_m": 100,
        "source": {"level_m": 96},
        "suction": [pvc(10, 18.3, 2.1, 0.4)],
        "discharge": [pvc(300, 6.4, 0.7, 2.1, 2.1, 2.1)],
        "reservoirs": [{"level_m": 134}],
    } | changes


def hazen_williams(length, flow_m3h, c, bore_mm):
    return 10.667 * length * (flow_m3h / 3600 / c) ** 1.852 / (bore_mm / 1000) ** 4.871


def suction_loss(flow, c=150):
    return hazen_williams(30.8, flow, c, 97.8)


def whole_loss(flow, c=150):
    return suction_loss(flow, c) + hazen_williams(313.4, flow, c, 75.6)
