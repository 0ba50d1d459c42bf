import pytest
from django.test import Client
from django.urls import reverse

from reports.models import Letterhead, Report
from selection.schema.request import SelectionRequest
from selection.store import create_selection
from tests.reports.cases import CASES
from tests.reports.reading import docx_text, text

ORDER = {"kind": "datasheet", "language": "en", "rank": 1}
PLAIN = SelectionRequest.parse(CASES["plain"])


def page(name, target):
    return reverse(f"reports:{name}", args=[target.pk])


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def selection(pumps, owner):
    return create_selection(PLAIN, owner=owner)


@pytest.fixture
def own(owner):
    return signed_in(owner)


@pytest.fixture
def post(django_capture_on_commit_callbacks):
    """Post, and run the job that it queues."""

    def run(client, address, data=None, **options):
        with django_capture_on_commit_callbacks(execute=True):
            return client.post(address, data, **options)

    return run


@pytest.fixture
def issue(post, own, selection):
    def order(**fields):
        assert post(own, page("order", selection), ORDER | fields).status_code == 302
        return Report.objects.first()

    return order


@pytest.fixture
def guest(selection):
    """Someone who has followed the selection's shared link."""
    selection.share_token = "a-link"
    selection.save()
    client = Client()
    client.get("/shared/a-link/")
    return client


def test_the_owner_orders_and_downloads_a_report(issue, own, selection):
    report = issue(kind="calculation", language="pt-br", tag='B/1 "é"', revision="A")
    assert page("download", report) in own.get(page("order", selection)).text
    response = own.get(page("download", report))
    assert response["Content-Type"] == "application/pdf"
    name = f"memorial-de-calculo-b1-e-rev-a-{report.id.hex[:8]}.pdf"
    assert response["Content-Disposition"] == f'attachment; filename="{name}"'
    assert "no-store" in response["Cache-Control"]
    assert "Memorial de cálculo" in text(response.content)


def test_the_list_polls_only_while_a_report_is_pending(own, selection):
    own.post(page("order", selection), ORDER)
    report = Report.objects.get()
    waiting = own.get(page("status", selection)).text
    assert "queued" in waiting
    assert page("status", selection) in waiting
    assert own.get(page("download", report)).status_code == 404
    Report.objects.update(status="done")
    assert page("status", selection) not in own.get(page("status", selection)).text


def test_a_failed_report_can_be_tried_again(issue, post, own, selection, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("reports.render.typeset", lambda *arguments: 1 / 0)
        report = issue()
    listed = own.get(page("status", selection)).text
    assert page("retry", report) in listed
    assert "ZeroDivision" not in listed
    post(own, page("retry", report))
    assert own.get(page("download", report)).content.startswith(b"%PDF")
    assert Report.objects.count() == 1


def test_one_click_issues_a_datasheet_identified_like_the_last_report(issue, post, own, selection):
    issue(kind="comparison", project="Adutora", crea="SP 1")
    response = post(own, page("datasheet", selection), {"rank": 2}, headers={"HX-Request": "true"})
    assert "<html" not in response.text
    ordered = Report.objects.first().ordered
    assert (ordered.kind, ordered.rank, ordered.project, ordered.crea) == (
        "datasheet",
        2,
        "Adutora",
        "SP 1",
    )


def test_a_link_can_fill_in_the_form(own, selection):
    form = own.get(page("order", selection), {"kind": "comparison", "compared": "1,2"}).context[
        "form"
    ]
    assert (form["kind"].value(), form["compared"].value()) == ("comparison", "1,2")


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("kind", "invoice"),
        ("rank", 99),
        ("compared", "1, x"),
        ("compared", "1, 99"),
        ("compared", "0"),
        ("tag", "x" * 41),
        ("client", "a\x00b"),
    ],
)
def test_a_mistake_names_its_field_and_loses_nothing(own, selection, field, value):
    response = own.post(page("order", selection), ORDER | {"project": "Kept", field: value})
    assert list(response.context["form"].errors) == [field]
    assert 'value="Kept"' in response.text
    assert not Report.objects.exists()


@pytest.mark.parametrize("signs_in", [True, False], ids=["stranger", "anonymous"])
def test_nobody_else_reaches_a_selections_reports(issue, selection, stranger, signs_in):
    report, client = issue(), signed_in(stranger) if signs_in else Client()
    answers = [
        client.get(page("order", selection)),
        client.get(page("status", selection)),
        client.get(page("download", report)),
        client.get(page("docx", report)),
        client.post(page("order", selection), ORDER),
        client.post(page("datasheet", selection)),
        client.post(page("retry", report)),
    ]
    assert {answer.status_code for answer in answers} == {404}


def test_a_shared_link_reads_only_reports_without_prices(issue, guest, selection):
    priced, plain = issue(include_prices="on"), issue()
    assert "8,765.43" in text(bytes(priced.pdf))
    listed = guest.get(page("order", selection)).text
    assert (str(plain.pk) in listed, str(priced.pk) in listed) == (True, False)
    assert "8,765" not in text(guest.get(page("download", plain)).content)
    assert guest.get(page("download", priced)).status_code == 404
    assert "8,765" not in docx_text(guest.get(page("docx", plain)).content)
    assert guest.get(page("docx", priced)).status_code == 404


def test_a_shared_link_issues_nothing_and_ends_when_revoked(issue, guest, selection):
    report = issue()
    assert guest.post(page("order", selection), ORDER).status_code == 403
    assert guest.post(page("datasheet", selection)).status_code == 403
    assert guest.post(page("retry", report)).status_code == 403
    selection.share_token = None
    selection.save()
    assert guest.get(page("download", report)).status_code == 404


def test_a_visitor_gets_their_own_report_without_prices(pumps, post, client, settings):
    session = client.session
    session["visitor_key"] = "key"
    session.save()
    selection = create_selection(PLAIN, visitor_key="key")
    post(client, page("order", selection), ORDER | {"include_prices": "on"})
    download = page("download", Report.objects.get())
    assert "R$" not in text(client.get(download).content)
    assert Client().get(download).status_code == 404
    settings.RECALQUE_REQUIRE_LOGIN = True
    assert client.get(download).url.startswith("/accounts/login/")


def test_a_selection_with_no_candidate_can_be_reported(pumps, post, own, owner):
    selection = create_selection(SelectionRequest.parse(CASES["nothing"]), owner=owner)
    post(own, page("order", selection), {"kind": "datasheet", "language": "en"})
    assert "No pump meets this duty" in text(bytes(Report.objects.get().pdf))


@pytest.mark.parametrize("ticked", [{}, {"include_prices": "on", "include_alternatives": "on"}])
def test_one_click_gives_prices_and_other_pumps_only_if_ticked(post, own, selection, ticked):
    post(own, page("datasheet", selection), ticked)
    report = selection.reports.get()
    assert (report.has_prices, report.ordered.include_alternatives) == (bool(ticked),) * 2


def test_the_docx_is_that_of_the_day_it_was_issued(issue, own, selection):
    report = issue(kind="calculation", conclusions="Kept.")
    assert page("docx", report) in own.get(page("order", selection)).text
    Letterhead(pk=Letterhead.ONLY_ID, name="Later").save()
    response = own.get(page("docx", report))
    assert response["Content-Disposition"].endswith(f'{report.id.hex[:8]}.docx"')
    assert response.content == bytes(report.docx)
    assert "Conclusions Kept." in docx_text(response.content)


def test_a_report_stored_without_a_docx_gets_one(issue, own):
    report = issue()
    Report.objects.update(docx=b"")
    assert "Test Pumps Alfa" in docx_text(own.get(page("docx", report)).content)


def test_a_comparison_has_no_docx(issue, own, selection):
    report = issue(kind="comparison")
    assert page("docx", report) not in own.get(page("order", selection)).text
    assert own.get(page("docx", report)).status_code == 404


def sent_back(response):
    """What a browser would post from the form, untouched."""
    form = response.context["form"]
    typed = {box.html_name: box.value() for box in form if box.value()}
    return form.trip.draft.data.dict() | typed


def test_a_reissue_keeps_every_option(pumps, post, own, owner):
    selection = create_selection(SelectionRequest.parse(CASES["line"]), owner=owner)
    address = page("order", selection)
    first = {
        "kind": "calculation",
        "language": "pt-br",
        "rank": 2,
        "include_prices": "on",
        "introduction": "One.\r\nTwo.",
        "conclusions": "Three.",
        "revision": "A",
        "with_trip": "on",
        "pump_trip.wave_speed_m_s": "400",
        "pump_trip.air_vessel.air_m3": "0,125",
    }
    own.post(address, first)
    original = selection.reports.get()
    assert original.ordered.pump_trip.air_vessel.air_m3 == 0.125
    own.post(address, sent_back(own.get(address)))
    assert selection.reports.first().ordered == original.ordered

    # A datasheet in between, by one click or from the form, loses nothing.
    own.post(page("datasheet", selection))
    assert own.post(address, sent_back(own.get(address))).status_code == 302
    assert selection.reports.first().kind == "datasheet"
    own.post(address, sent_back(own.get(address, {"kind": "calculation"})))
    assert selection.reports.first().ordered == original.ordered

    own.post(address, ORDER | {"kind": "calculation", "revision": "B"})
    assert "introduction" not in sent_back(own.get(address))
    own.post(address, sent_back(own.get(address, {"reissue": original.pk})))
    assert selection.reports.first().ordered == original.ordered
    assert selection.reports.count() == 7
