def codes(notices):
    return [notice.code for notice in notices]


def only(snapshot):
    [candidate] = snapshot.candidates
    return candidate


def reason(snapshot):
    assert not snapshot.candidates
    [found] = snapshot.rejected[0].reasons
    return found


def warning(pump, code):
    [found] = [notice for notice in pump.warnings if notice.code == code]
    return found


def severities(pump):
    return {notice.code: notice.severity for notice in pump.warnings}
