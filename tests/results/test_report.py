"""The report, in a real browser."""

import cmath
import math
import random
import shutil

import pytest
from playwright.sync_api import sync_playwright
from support import cli, known, need, result_path

import earsearch
from earsearch import Graph
from earsearch.campaign import journal
from earsearch.campaign.folder import Folder
from earsearch.pictures.drawing import draw

pytestmark = pytest.mark.lengthy
SMALL_SOLUTIONS = [row["graph6"] for row in known("saturated") if int(row["vertices"]) <= 12]
MARKUP = "</title><script>alert(1)</script><img src=x>&amp;"


@pytest.fixture(scope="module")
def browser():
    program = need(shutil.which("chromium") or shutil.which("google-chrome"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


def view(browser, folder, status=0):
    """Opens the report, which must cause no message and no request but its own."""
    cli("report", folder, status=status)
    page, events, address = browser.new_page(), [], (folder / "report.html").as_uri()
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(error.message))
    page.on("request", lambda request: events.append(request.url))
    page.goto(address, wait_until="networkidle")
    assert events == [address]
    assert page.locator("script, img").count() == 0
    return page


def test_the_report_leads_with_the_result_and_draws_each_solution(browser, tmp_path):
    earsearch.plan("saturated", "5:10", r=4, out=tmp_path, jobs=3)
    earsearch.work(tmp_path)
    page = view(browser, tmp_path)
    assert page.inner_text("h1").startswith("The search found 2 uniquely K4-saturated graphs")
    assert page.inner_text(".state") == "Complete"
    assert page.locator("#solutions circle").count() == 7 + 10
    assert page.inner_text("#solutions").count("its complement is drawn") == 1
    lines = [path.get_attribute("d").count("L") for path in page.locator("#solutions path").all()]
    assert sorted(lines) == [7, 25]
    bars = [page.locator(f"#{chart} rect").count() for chart in ("counts", "cpu", "timeline")]
    assert bars == [2, 3, 3]
    words = page.inner_text("pre").splitlines()[0].split()
    cli("plan", *words[1:], cwd=tmp_path)
    fingerprint = page.inner_text("#repeat code >> nth=0")
    assert fingerprint in (tmp_path / "again/campaign.json").read_text()


@pytest.mark.parametrize("asked", [["girth < 4"], ["diameter", "clique_number"]])
def test_a_tally_is_a_chart_or_a_heat_map_here_and_in_a_notebook(browser, tmp_path, asked):
    earsearch.plan("connected", 7, tally=asked, out=tmp_path, jobs=2)
    earsearch.work(tmp_path)
    rows, page = earsearch.tally("connected", 7, asked), view(browser, tmp_path)
    assert page.locator("#tally .bar, #tally .heat").count() == len(rows) > 1
    assert asked[0] in page.inner_text("#tally")
    page.set_content(rows._repr_html_())
    assert page.locator(".bar, .heat").count() == len(rows)
    assert asked[0] in page.inner_text("body")


def test_extremal_graphs_are_drawn_here_and_in_a_notebook(browser, tmp_path):
    earsearch.plan("graphs", "9:10", girth=5, maximize="edges", out=tmp_path, jobs=2)
    earsearch.work(tmp_path)
    page = view(browser, tmp_path)
    assert page.locator("#solutions circle").count() == 9 + 10
    page.set_content(earsearch.extremes("graphs", "9:10", girth=5, maximize="edges")._repr_html_())
    assert page.locator("circle").count() == 9 + 10


def test_an_extreme_for_each_value_is_a_chart_with_its_graphs(browser, tmp_path):
    asked = {"maximize": "wiener_index if n < 9 else 0", "per": "edges", "sum": "1"}
    earsearch.plan("graphs", "4:5", out=tmp_path, jobs=2, **asked)
    earsearch.work(tmp_path)
    page = view(browser, tmp_path)
    for content in (
        page.inner_html("#extremes"),
        earsearch.extremes("graphs", "4:5", **asked)._repr_html_(),
    ):
        page.set_content(content)
        assert [plot.locator("circle").count() for plot in page.locator(".plot").all()] == [7, 11]
        assert page.locator("figure circle").count() == 11 * 5
        assert "edges = 7: 13 (4 graphs)" in page.inner_text("body")
        assert "wiener_index if n < 9 else 0" in page.inner_text("body")


def test_an_incomplete_campaign_says_so(browser, finished):
    result_path(finished, 1).unlink()
    page = view(browser, finished, status=3)
    assert page.inner_text(".state") == "Not complete"
    assert "results are missing for 1 of 4 jobs" in page.inner_text("header")


def test_markup_in_a_name_host_or_hold_reason_stays_text(browser, tmp_path):
    earsearch.plan("biconnected", 5, out=tmp_path, jobs=1, name=f"name {MARKUP}")
    event = "{} (007.000.000) 2026-01-01 10:00:0{} {}\n...\n".format
    (tmp_path / "logs/00/000").mkdir(parents=True)
    (tmp_path / "logs/00/000/events.log").write_text(
        event("000", 0, "Job submitted from host: <127.0.0.1:1>\n    DAG Node: job0")
        + event("001", 1, f"Job executing on host: <127.0.0.1:2>\n\tSlotName: s@host {MARKUP}")
        + event("012", 2, f"Job was held.\n\treason {MARKUP}\n\tCode 21 Subcode 0")
    )
    earsearch.work(tmp_path)
    page = view(browser, tmp_path)
    assert page.title().startswith(f"name {MARKUP}")
    assert all(
        f"{field} {MARKUP}" in page.inner_text("body") for field in ("name", "host", "reason")
    )


def test_a_large_campaign_is_summarised(browser, tmp_path):
    earsearch.plan("biconnected", 10, out=tmp_path, jobs=3000)
    chance = random.Random(0)
    for job in range(3000):
        for attempt in "ab":
            start = 1e9 + chance.uniform(0, 9000)
            note = journal.Note(
                job, attempt, "failed", f"why {job}", False, f"h{job}", start, start + 60
            )
            journal.record(Folder(tmp_path), note)
    page = view(browser, tmp_path, status=3)
    assert "6000 attempts on 3000 hosts" in page.inner_text("#timeline")
    assert (tmp_path / "report.html").stat().st_size < 100_000


@pytest.mark.parametrize(
    ("text", "turns"),
    list(zip(SMALL_SOLUTIONS, (5, 5, 7, 5, 6, 9, 11))),
)
def test_a_drawing_turns_into_itself(text, turns):
    graph = Graph.from_graph6(text)
    drawing = draw(graph)
    assert int(drawing.symmetry.partition("-")[0]) >= turns
    angle = math.tau / int(drawing.symmetry.partition("-")[0])
    turned = [point * cmath.rect(1, angle) for point in drawing.points]
    image = [v for p in turned for v, q in enumerate(drawing.points) if abs(p - q) < 1e-9]
    assert graph.induced(image) == graph
