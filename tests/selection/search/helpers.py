def codes(notices):
    return [notice.code for notice in notices]


def only(snapshot):
    [candidate] = snapshot.candidates
    return candidate


def reason(snapshot):
    assert not snapshot.candidates
    [found] = snapshot.rejected[0].reasons
    return found
