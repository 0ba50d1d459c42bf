"""A purchase of 20 lines, by a buyer and three suppliers."""

import pytest
from playwright.sync_api import expect

from catalog.demo import load_demo
from catalog.models import Family
from tests.buying.forms import cells_of, filled
from tests.reports.reading import text
from tests.tracing import pages

DUTIES = {f"P-{100 + n}": (15 + 5 * n, 28 + n % 5 * 5) for n in range(1, 21)}


def schedule(**changed):
    rows = ["Tag;Serviço;Vazão (m³/h);Altura (m);NPSHd (m);Configuração;Material;Tensão;Obs"]
    for at, (tag, (flow, head)) in enumerate((DUTIES | changed).items()):
        group, material = "1+1" if at % 2 else "", "AISI 316" if at % 3 == 0 else "Ferro fundido"
        remark = "igual à KSB existente, R$ 9.000" if at == 4 else ""
        rows.append(
            f"{tag};Recalque {at + 1};{flow};{head};7;{group};{material};220/380 V;{remark}"
        )
    return attached("bombas.csv", "\n".join(rows).encode("cp1252"))


def attached(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def offer(supplier, efficiency, price, **by_tag):
    lines = [
        {"tag": tag, "model": f"{supplier[-3:].upper()} {flow}-{head}", "unit_price": price * flow}
        | {"flow_m3h": flow, "head_m": head + 1, "efficiency_pct": efficiency, "npshr_m": 3}
        | {"motor_cv": 5 * (1 + flow * head // 700), "motor_efficiency_pct": 92}
        | {"lead_time_days": "6 semanas", "requirements": {"Material": "sim", "Tensão": "sim"}}
        | by_tag.get(tag, {})
        for tag, (flow, head) in DUTIES.items()
    ]
    return {"supplier": supplier, "lines": lines}


@pytest.mark.slow
def test_a_schedule_is_taken_to_its_awards(open_page, sign_in, check_page, owner, tmp_path):
    def press(name, within=None, role="button"):
        (within or page).get_by_role(role, name=name, exact=True).first.click()

    def fetched(name, role="link"):
        with page.expect_download() as download:
            press(name, role=role)
        download.value.save_as(saved := tmp_path / download.value.suggested_filename)
        return saved.read_bytes()

    load_demo()
    families, page = Family.objects.count(), open_page(locale="pt-BR")
    sign_in(page, owner)
    page.goto("/batches/")
    page.get_by_label("Lista de bombas").set_input_files(schedule(**{"P-103": ("muita", 43)}))
    press("Selecionar as bombas")

    press("Corrigir", role="link")
    expect(page.get_by_label("Altura (m)", exact=True)).to_have_value("43")
    check_page(page)
    page.get_by_label("Vazão (m³/h)").fill("30")
    press("Salvar e selecionar de novo")
    page.locator("#line-2").get_by_text("Alternativas").click()
    page.locator("#line-2 [name=choice]").first.click()
    page.get_by_label("Lista de bombas revisada").set_input_files(schedule(**{"P-102": (25, 37)}))
    press("Enviar a revisão")
    expect(page.get_by_role("row", name="escolha mantida")).to_contain_text("38 → 37")
    check_page(page)

    page.get_by_label("Omitir").check()
    form = fetched("Planilha de resposta (XLSX)", "button")
    press("Emitir o pedido de cotação")
    enquiry = text(fetched("Baixar PDF"))
    assert (enquiry.count("220/380 V"), "KSB" in enquiry) == (20, False)

    press("Propostas", role="link")
    differing = {"P-101": {"requirements": {"Material": "AISI 304", "Tensão": "sim"}}}
    differing |= {"P-102": {"head_m": 33, "npshr_m": None, "remarks": "Sem base e acoplamento"}}
    faulty = {"P-104": {"written": "P-140"}, "P-105": {"head_m": "29 kg"}}
    for reply in (
        offer("Bombas Sul", 72, 300),
        offer("Hidro Leste", 75, 310, **differing),
        offer("Casa Norte", 65, 220, **faulty),
    ):
        content = filled(form, reply, "pt-br")
        page.get_by_label("Planilha de resposta preenchida").set_input_files(
            attached("r.xlsx", content)
        )
        press("Ler a resposta")
        expect(page.get_by_text(f"A proposta de {reply['supplier']} foi lida")).to_be_visible()
    check_page(page)
    press("Corrigir", role="link")
    page.get_by_label("Tag", exact=True).select_option("P-104")
    press("Salvar a proposta")
    press("Corrigir", role="link")
    page.get_by_label("Altura por bomba").fill("29")
    check_page(page)
    press("Salvar a proposta")

    first = page.locator("#line-1")
    press("Editar ou anexar curva", first, "link")
    page.get_by_label("Rotor").fill("160")
    page.get_by_label("Folha de curvas").set_input_files(
        attached("curva.pdf", pages.pdf(pages.chart()))
    )
    press("Salvar a proposta")
    expect(first).to_contain_text("a folha de curvas do fornecedor dá no máximo 2")
    assert Family.objects.count() == families

    page.get_by_label("Horas de operação por ano").fill("4000")
    page.get_by_label("Tarifa").fill("0,80")
    press("Avaliar com estes valores")
    first.get_by_label("Motivo para adjudicar").first.fill("AISI 304 atende a este serviço.")
    first.get_by_label("Motivo para adjudicar").first.press("Enter")
    expect(first).to_contain_text("Desfazer a adjudicação")
    press("Adjudicar todas")
    expect(page.get_by_text("Linhas adjudicadas: 19.")).to_be_visible()
    press("Emitir o parecer técnico (PDF)")
    expect(page.locator("#document-list li").first).to_contain_text("Parecer técnico")
    expect(page.locator("#document-list a")).to_have_count(2)
    assert "AISI 304 atende a este serviço." in text(fetched("Baixar PDF"))
    assert len(cells_of(fetched("Baixar o parecer (XLSX)"))["Propostas"]) == 1 + 3 * 20
    check_page(page)

    page.set_viewport_size({"width": 375, "height": 740})
    check_page(page)
    first.get_by_role("link", name="Ensaio").click()
    expect(page.locator("[name='guarantee.head_m']")).to_have_value("34")
