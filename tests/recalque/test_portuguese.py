"""One word for one thing (docs/glossary.md), and an admin that agrees with feminine nouns."""

import re

from django.utils import translation

from catalog.models import Family
from catalog.store import save_families
from tests.catalog.admin.editing import FAMILIES, new_maintainer, said, submit
from tests.factories import family
from tests.recalque.messages import django_messages, translations

# What to write, and what it replaces.
BANNED = {
    "usinagem": r"\bcortes?\b|\b(rotor|rotores) cortad",
    "critério": r"\bregras?\b",
    "adotada, admissível": r"\badmitid[ao]s?\b|\badmite-se\b|\bsupost[ao]s?\b",
    "rendimento": r"trabalho útil|\beficiência",
    "aumente o diâmetro": r"\balarg(ue|ar)\b",
    "rebaixe a bomba": r"\ba?baixe(-a| a bomba)",
    "altura estática": r"altura geométrica(?! de (sucção|recalque))",
    "altura de shut-off": r"altura (de vazão nula|sem vazão)",
    "poço tubular": r"poço (profundo|artesiano)",
    "transitório": r"\btransientes?\b",
    "curva de isorrendimento": r"\bisolinha",
    "economizada": r"\bpoupad",
    "fração da vazão do BEP": r"^vazão (do|relativa ao) BEP$",
    "R$ before the sum": r"[\d}]\s(R\$|\{currency\})",
}

MODEL = r"(%\(|\{)(name|model|items|verbose_name\w*|objects?_name|class_name|module_name)(\)s|\})"
MASCULINE = re.compile(
    rf"\b(o|os|outro|todos|\w+[ai]do)\b(\(a\))? +(%\(\w+\)[sd] )?{MODEL}|{MODEL} \w+[ai]dos?\b",
    re.IGNORECASE,
)


def test_no_translation_uses_a_banned_word():
    found = [
        (file.name, text, f"write: {word}")
        for entry, file in translations()
        for text in (entry.msgstr, *entry.msgstr_plural.values())
        for word, banned in BANNED.items()
        if re.search(banned, text, re.IGNORECASE)
    ]
    assert found == []


def test_none_of_djangos_messages_takes_a_model_as_masculine():
    own = django_messages()
    assert sum(bool(MASCULINE.search(entry.msgstr)) for entry in own) > 10
    with translation.override("pt-br"):
        shown = [translation.gettext(entry.msgid) for entry in own if not entry.msgid_plural]
        shown += [
            translation.ngettext(entry.msgid, entry.msgid_plural, count)
            for entry in own
            for count in (1, 2)
            if entry.msgid_plural
        ]
    assert [text for text in shown if MASCULINE.search(text)] == []


def test_the_admin_puts_no_masculine_article_before_a_family(client, db):
    client.force_login(new_maintainer("maria"))
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-BR"
    save_families([family()])
    saved = submit(client, f"{FAMILIES}{Family.objects.get().pk}/change/", source="Catálogo")
    assert "Alteração salva: família “" in said(saved)
    missing = client.get(f"{FAMILIES}987654/change/", follow=True)
    assert "Não existe família com o ID “987654”." in said(missing)


def test_a_family_is_ativa_and_a_motor_ativo(client, db):
    client.force_login(new_maintainer("maria"))
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-BR"
    assert ">Ativa</label>" in client.get(f"{FAMILIES}add/").text
    assert ">Ativo</label>" in client.get("/admin/catalog/motor/add/").text
