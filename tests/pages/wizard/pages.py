"""Read a page as a person does, and its form as a browser does."""

import re
from collections import defaultdict
from html import unescape
from html.parser import HTMLParser

from selection.models import Selection

DUTY = {"flow_m3h": "54", "head_m": "40.5"}
PORTUGUESE = {"Accept-Language": "pt-BR"}


def text_of(response):
    markup = re.sub(r"<(svg|script)\b.*?</\1>", " ", response.text, flags=re.S)
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def select(client, path="/", **typed):
    """Send a form, by default with DUTY, and return the selection that it made."""
    response = client.post(path, DUTY | typed if path == "/" else typed)
    assert response.status_code == 302, text_of(response)
    return selection_at(response.url)


def selection_at(url):
    return Selection.objects.get(pk=url.split("/")[2])


def address(selection, rest=""):
    return f"/selections/{selection.pk}/{rest}"


def problems(response):
    assert response.status_code == 200
    return {problem.place: problem.message for problem in response.context["problems"]}


class _Form(HTMLParser):
    def __init__(self, form_id):
        super().__init__()
        self.form_id, self.inside, self.open_name = form_id, False, None
        self.sent = defaultdict(list)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.inside = given.get("id") == self.form_id
        if not self.inside:
            return
        if tag in ("input", "select", "textarea") and (name := given.get("name")):
            self.open_name = name
            if tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
                self.sent[name].append(given.get("value", ""))
        elif tag == "option" and ("selected" in given or not self.sent[self.open_name]):
            self.sent[self.open_name] = [given["value"]]

    def handle_data(self, text):
        if self.inside and self.lasttag == "textarea" and text.strip():
            self.sent[self.open_name] = [text.strip()]

    def handle_endtag(self, tag):
        self.lasttag = ""
        self.inside &= tag != "form"


def filled_in(response, form_id="wizard"):
    """What the form would send as it stands."""
    form = _Form(form_id)
    form.feed(response.text)
    return {name: values[0] if len(values) == 1 else values for name, values in form.sent.items()}
