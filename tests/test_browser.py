import os
import re
from html import unescape

import pandas as pd
import pytest
from jupyterlab_driver import CHROMIUM, PATIENCE, browser, height_and_room, panel_on, run_notebook, server
from language_kit import english_words, words
from layouts import write_workbook
from playwright.sync_api import expect

from workbench import fitting
from workbench.cli import main

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not on PATH"),
]


def open_offline(chromium, report):
    page, requests = chromium.new_context(offline=True).new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 500 && image.alt)")
    return page


def upload(page, panel, path, button="Upload"):
    with page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name=button).click()
    chooser.value.set_files(path)


def test_chapter_5_from_slider_to_offline_report(tmp_path):
    with server(tmp_path) as lab, browser() as chromium:
        assert lab["token"]
        assert lab["hostname"] in ("localhost", "127.0.0.1")
        page = run_notebook(chromium, lab, "anjos2017/anjos2017_ch5_barbado.ipynb")
        panel = panel_on(page)
        height, room = height_and_room(panel)
        assert 400 < height <= room
        picture = panel.locator("img")
        before, source = picture.screenshot(), picture.get_attribute("src")
        panel.locator(".noUi-handle").first.press("ArrowRight")
        expect(picture).not_to_have_attribute("src", source, timeout=PATIENCE)
        assert picture.screenshot() != before

        panel.get_by_role("button", name="Export").click()
        expect(panel).to_contain_text("Report written", timeout=PATIENCE)
        report = open_offline(chromium, tmp_path / "notebooks/anjos2017/reports/anjos2017_ch5_barbado.html")
        expect(report.locator(".settings").first).to_contain_text("β growth time scale (years): 2.25 (default 2)")
        assert report.locator("img").count() >= 6
        assert report.locator("math mfrac").first.bounding_box()["height"] > 25
        assert report.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == ["loaded"]


def test_a_brazilian_spreadsheet_from_upload_to_report_in_portuguese(tmp_path):
    fish = fitting.simulated_sample(400, seed=5)
    sheet = pd.DataFrame(
        {
            "Idade": fish.age,
            "Comprimento (mm)": (5 * fish.length).round(1),
            "Peso (kg)": fish.weight / 8000,
            "Maturação": fish.mature.map({0: "não", 1: "sim"}),
        }
    )
    path = tmp_path / "piraputanga & $1 e $2.csv"
    path.write_bytes(("Dados simulados\n\n" + sheet.to_csv(sep=";", decimal=",", index=False)).encode("cp1252"))

    with server(tmp_path, options=["--language", "pt"]) as lab, browser() as chromium:
        page = run_notebook(chromium, lab, "your_stock.pt.ipynb")
        page.get_by_role("menubar").get_by_text("Run").click()  # the language pack leaves the bar itself in English
        expect(page.get_by_role("menu")).to_contain_text("Executar todas as células")
        page.keyboard.press("Escape")
        panel = panel_on(page)
        upload(page, panel, path, "Enviar arquivo")
        expect(panel).to_contain_text("5 de 6", timeout=PATIENCE)
        assert not words(re.sub("(uploads|stocks)/", "", panel.inner_text())) & english_words()

        water = panel_on(page, 1)
        readout = water.locator(".widget-readout")
        expect(readout).to_have_text("26,0")
        readout.fill("27,5")
        readout.press("Enter")
        expect(page.locator(".wb-busy .wb-working").last).to_be_visible(timeout=PATIENCE)
        expect(page.locator(".wb-busy")).to_have_count(0, timeout=PATIENCE)
        expect(readout).to_have_text("27,5")
        water.get_by_role("button", name="Exportar").click()
        expect(water).to_contain_text("your_stock.pt.html", timeout=PATIENCE)

        report = open_offline(chromium, tmp_path / "notebooks/reports/your_stock.pt.html")
        expect(report.locator("body")).to_contain_text("$1 e $2.csv")
        expect(report.locator(".settings").nth(1)).to_contain_text("27,5 (padrão: 26)")
        l_inf = f"{fitting.growth(fish).l_inf / 2:.2f}".replace(".", ",")
        expect(report.locator("tr", has_text="L∞").first).to_contain_text(l_inf)
        assert report.locator("img").count() == 10
        report.locator("code").evaluate_all("typed => typed.forEach(one => one.remove())")
        text = report.locator("main").text_content().replace("uploads/", "")
        assert words(text) & english_words() == set()


def test_a_term_with_an_accent_is_found_in_the_portuguese_glossary(tmp_path):
    with server(tmp_path, options=["--language", "pt"]) as lab, browser() as chromium:
        page = chromium.new_page()
        page.goto(f"{lab['url']}lab/tree/start_here.pt.ipynb?reset&token={lab['token']}")
        page.get_by_role("link", name="tamanho mínimo").first.click(timeout=PATIENCE)
        expect(page.get_by_role("heading", name="Tamanho mínimo")).to_be_in_viewport(timeout=PATIENCE)


def test_large_uploads_arrive_or_are_refused_and_export_keeps_the_choices(tmp_path):
    fish = fitting.simulated_sample(3000)[["age", "length"]].assign(sex=["F", "M"] * 1500, remark="simulated " * 430)
    fish.to_csv(large := tmp_path / "large.csv", index=False)
    assert large.stat().st_size > 12e6
    (too_large := tmp_path / "too large.csv").write_bytes(b"1\n" * 30_000_000)

    with server(tmp_path) as lab, browser() as chromium:
        page = run_notebook(chromium, lab, "your_stock.ipynb")
        panel = panel_on(page)
        upload(page, panel, large)
        expect(panel).to_contain_text("Source: uploads/large.csv", timeout=PATIENCE)
        assert (tmp_path / "notebooks/uploads/large.csv").read_bytes() == large.read_bytes()
        upload(page, panel, too_large)
        expect(panel).to_contain_text("50 MB", timeout=PATIENCE)
        expect(panel.locator("img")).to_be_hidden()
        panel.get_by_role("button", name="Reset").click()

        panel.get_by_label("sex", exact=True).select_option("M")
        expect(panel).to_contain_text("Only rows with sex", timeout=PATIENCE)
        panel.get_by_role("button", name="Export").click()
        expect(panel).to_contain_text("Report written", timeout=PATIENCE)
        report = open_offline(chromium, tmp_path / "notebooks/reports/your_stock.html")
        expect(report.locator("body")).to_contain_text(f"{fitting.growth(fish, where={'sex': 'M'}).k:.4f}")


def three_messy_spreadsheets(folder):
    fish = fitting.simulated_sample(500, seed=3)
    biometry = {
        "Sexo": ["F", "Fêmea", "M", "fêmea "] * 125,
        "Idade": fish.age,
        "CT (cm)": (10 * fish.length).round(),  # in mm, whatever the heading says
        "Maduro": fish.mature.map({0: "não", 1: "sim"}),
    }
    text = "Biometria simulada\n\n" + pd.DataFrame(biometry).to_csv(sep=";", decimal=",", index=False)
    (folder / "biometria.csv").write_bytes((text + "\nFonte: dados simulados").encode("cp1252"))
    sizes = fitting.simulated_sample(900, seed=4).length
    counts = pd.crosstab(sizes // 5 * 5, sizes.index % 3)
    rows = [
        [f"{low:g}-{low + 5:g}", *row, sum(row)] for low, row in zip(counts.index, counts.values.tolist(), strict=True)
    ]
    head = [["Classe (cm)", 2023, None, 2024, "Total"], [None, "nov", "dez", "jan"]]
    write_workbook(folder / "porto.xlsx", [*head, *rows, ["Total", *counts.sum(), 900]])
    years = fish[["year", "catch", "effort"]].dropna().set_axis(["Ano", "Captura (t)", "Esforço"], axis=1)
    years.T.to_csv(folder / "desembarques.csv", header=False)
    return [folder / name for name in ("biometria.csv", "porto.xlsx", "desembarques.csv")]


def settled(page):
    expect(page.locator(".wb-busy")).to_have_count(0, timeout=PATIENCE)
    page.wait_for_function("window.jupyterapp.shell.currentWidget.sessionContext.kernelDisplayStatus === 'idle'")


def status_in(text):
    return re.search(r"spawns about .*?range is \S+ to \S+", " ".join(unescape(text).split()))[0]


def test_three_messy_spreadsheets_reach_advice_and_outlive_a_restart(tmp_path):
    first, *others = three_messy_spreadsheets(tmp_path)
    with server(tmp_path) as lab, browser() as chromium:
        page = run_notebook(chromium, lab, "your_stock.ipynb")
        upload(page, panel := panel_on(page), first)
        expect(panel).to_contain_text("m long.", timeout=PATIENCE)
        panel.get_by_role("button", name="mm", exact=True).click()
        expect(panel.locator(".wb-question")).to_have_count(0, timeout=PATIENCE)
        panel.get_by_label("sex", exact=True).select_option(index=1)
        for path in others:
            upload(page, panel, path, "Add another file")
            expect(panel).to_contain_text(f"uploads/{path.name}", timeout=PATIENCE)
        panel.get_by_label("M, natural").fill("0,3")
        panel.get_by_label("M, natural").press("Enter")
        expect(panel_on(page, 1)).to_contain_text("M is 0.30 a year, as typed", timeout=PATIENCE)
        settled(page)
        status = status_in(panel_on(page, 4).inner_text())

    with server(tmp_path) as lab, browser() as chromium:
        page = run_notebook(chromium, lab, "your_stock.ipynb")
        expect(panel := panel_on(page)).to_contain_text("5 of 6 fits", timeout=PATIENCE)
        expect(panel.get_by_label("M, natural")).to_have_value("0.3")
        assert status_in(panel_on(page, 4).inner_text()) == status
        (panel := panel_on(page)).get_by_role("button", name="Export").click()
        expect(panel).to_contain_text("Report written", timeout=PATIENCE)

    exported = (tmp_path / "notebooks/reports/your_stock.html").read_text(encoding="utf-8")
    assert (status_in(exported), "Exercises" in exported) == (status, False)
    assert main(["assess", str(tmp_path / "notebooks/stocks/biometria.toml"), "--out", str(tmp_path)]) == 0
    assert status_in((tmp_path / "biometria-assessment.html").read_text(encoding="utf-8")) == status
