import re
import zipfile
from dataclasses import fields
from datetime import date, datetime

import numpy as np
import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import intheblack
from intheblack import Model, ModelError, NumericalError, solve
from intheblack_excel.errors import FileError
from intheblack_excel.model_table import model_rows
from intheblack_excel.reading import read_file, read_model
from intheblack_excel.report import record, write_report
from intheblack_excel.sheets import effort
from intheblack_excel.templates import TEMPLATES, write_template
from tests.addin.office import convert, ooxml_errors
from tests.addin.report.reports import CASES, bid, case, reading_of, report, text_of
from tests.engine.models import degenerate, family, learning, mixed, paper, rescaled

NAMES = ["=1+1", "+A1", "-x", "@SUM(A1)", "Sheet1!$A$1", "<r>a</r>", "http://example.com", "{=A1}", "2024"]


@pytest.fixture(autouse=True)
def little_effort(monkeypatch):
    monkeypatch.setattr(effort, "trials", lambda *_: 10)
    monkeypatch.setattr(effort, "driver_inputs", lambda *_: 6)
    monkeypatch.setattr(effort, "curve_points", lambda *_: 3)


def opened(model, folder, **options):
    return openpyxl.load_workbook(report(model, folder / "report.xlsx", **options), data_only=True)


def tile(book, label):
    printed = book["Summary"].iter_rows(max_col=15)
    return next(cell.offset(1).value for row in printed for cell in row if cell.value == label)


def assert_same_model(first, second):
    for field in fields(Model):
        ours, theirs = getattr(first, field.name), getattr(second, field.name)
        if isinstance(ours, np.ndarray | float):
            np.testing.assert_allclose(ours, theirs, rtol=1e-15)
        else:
            assert ours == theirs


@pytest.mark.parametrize(
    ("name", "sheets"),
    [
        ("order-bid", ["Summary", "Timeline", "Investment", "Risk", "What if", "Model"]),
        ("product-mix", ["Summary", "Plan", "Model"]),
        ("investment", ["Summary", "Plan", "Investment", "Risk", "What if", "Model"]),
        ("time-trend", ["Summary", "Timeline", "Risk", "What if", "Model"]),
        ("efficiency", ["Summary", "Timeline", "Risk", "What if", "Model"]),
    ],
)
def test_a_template_gets_a_valid_report_of_the_sheets_it_has_data_for(tmp_path, name, sheets):
    source, path = tmp_path / "plan.xlsx", tmp_path / "report.xlsx"
    write_template(name, source)
    write_report(read_file(source), path, source=source)
    book = openpyxl.load_workbook(path)
    assert name in TEMPLATES
    assert book.sheetnames[: len(sheets)] == sheets
    assert not any(re.search("could not be computed|FAILED", text_of(sheet)) for sheet in book)
    assert str(tmp_path) not in text_of(book["Summary"])
    assert ooxml_errors(path) == []
    assert not [part for part in zipfile.ZipFile(path).namelist() if re.search("vba|external", part)]
    assert_same_model(read_model(source), read_model(path))


ODD_MODELS = [
    *(case(path.stem) for path in sorted(CASES.glob("*.csv"))),
    *(mixed(seed) for seed in range(4)),
    *(degenerate(seed) for seed in range(4)),
    *(learning(mixed(seed, 4), seed) for seed in range(3)),
    rescaled(family(3, 4, 0, budget=50, delivery=20), 0),
    bid(budget=0, delivery=0),
    bid(budget=None, marketing_limit=40, capacity_limit=0),
    bid(committed=[0, 1000], available_per_period=0, available_per_investment=0),
    bid(efficiency_per_period=[-0.05, 0]),
    bid(profit_per_investment=0, available_per_investment=0, efficiency_per_investment=[0.01, 0]),
    Model([[0]], [0], [0]),
    Model([[0]], [1], [1], profit_per_period=[1], profit_per_investment=[1], budget=5, delivery=3),
]


@pytest.mark.parametrize("model", ODD_MODELS)
def test_any_model_gets_a_report_that_reads_back(tmp_path, model):
    path = report(model, tmp_path / "report.xlsx")
    assert_same_model(reading_of(model).model, read_model(path))
    text = zipfile.ZipFile(path).read("xl/sharedStrings.xml").decode()
    assert "Passed: " in text
    assert "FAILED" not in text


def test_the_summary_gives_the_verdict(tmp_path):
    book = opened(bid(), tmp_path)
    t = (-4.7 + (4.7**2 + 4 * 0.2 * 289) ** 0.5) / 0.4  # profit is 0.2 t² + 4.7 t - 289
    assert book["Summary"]["B1"].value == "In the black from 2 Jun 2029"
    assert tile(book, "Result at ordering") == pytest.approx(-250)
    assert tile(book, "Break-even") == datetime(2029, 6, 2)
    assert tile(book, "Result at delivery") == pytest.approx(32)
    assert tile(book, "Margin of time") == pytest.approx(30 - t)
    text = text_of(book["Summary"])
    for part in (
        "28 of Type I and 10 of Type II",
        "limit on Material binds",
        "adds 1.80",
        "best split of 200",
    ):
        assert part in text


@pytest.mark.parametrize(
    ("model", "options", "title"),
    [
        (bid(delivery=20), {}, "In the black from 2 Jun 2029, but not at delivery without investment"),
        (bid(profit_per_period=0), {}, "Never in the black without investment"),
        (bid(profit_per_period=0, budget=1), {}, "Never in the black"),
        (bid(), {"until": 12}, "Not in the black by 31 Jan 2028, where the search ends"),
        (bid(), {"until": 0}, "Not in the black by 31 Jan 2027, where the search ends"),
        (bid(delivery=40), {"target": 32}, "Above the target of 32 from 31 Jul 2029"),
        (case("narrow_window"), {}, "In the black from t = 41 until t = 46"),
        (paper(available=-1, available_per_period=0), {}, "No plan can meet the limits"),
        (paper(usage=[[5, 0], [2, 0]], fixed_cost=1e6), {}, "Profit has no limit: the model lacks a cap"),
    ],
)
def test_the_title_tells_good_news_from_bad(tmp_path, model, options, title):
    assert opened(model, tmp_path, **options)["Summary"]["B1"].value == title


def test_a_shadow_price_is_promised_only_if_more_of_that_resource_earns_it(tmp_path):
    tied = text_of(opened(Model([[1], [1]], [5, 5], [2]), tmp_path)["Summary"])
    assert "bind" in tied
    assert "each unit added" not in tied
    assert "Resource 1 adds 2." in text_of(
        opened(Model([[1], [1]], [5, 6], [2]), tmp_path, overwrite=True)["Summary"]
    )


def test_a_1904_workbook_gets_the_same_dates(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in model_rows(bid(delivery=date(2029, 7, 31))):
        book.active.append(row)
    book.save(tmp_path / "mac.xlsx")
    write_report(read_file(tmp_path / "mac.xlsx"), tmp_path / "report.xlsx")
    written = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert tile(written, "Break-even") == datetime(2029, 6, 2)
    assert tile(written, "Result at delivery") == pytest.approx(32)
    assert read_model(tmp_path / "report.xlsx").order_date == date(2027, 1, 31)


def test_the_record_names_the_options_that_shaped_the_answer(tmp_path):
    assert "--target 32.5 and --until 90" in text_of(opened(bid(), tmp_path, target=32.5, until=90)["Model"])


def test_the_summary_prints_on_one_page_even_with_long_names(tmp_path):
    names = {
        kind: [f"{kind} with a very long name, " * 3 + str(i) for i in range(9)]
        for kind in ("products", "resources")
    }
    path = report(family(9, 9, 0, budget=100, delivery=30, **names), tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(path)
    for sheet in book.worksheets[1:]:
        book.remove(sheet)
    book.save(path)
    (pdf,) = convert([path], tmp_path / "printed", "pdf")
    assert len(re.findall(rb"/Type\s*/Page\b", pdf.read_bytes())) == 1


def test_names_stay_text_in_cells_and_charts(tmp_path):
    model = family(len(NAMES), len(NAMES), 1, budget=50, delivery=30, products=NAMES, resources=NAMES)
    path = report(model, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(path)
    cells = [(sheet.title, cell) for sheet in book for row in sheet.rows for cell in row]
    assert {cell.value for _, cell in cells if cell.data_type == "s"} >= set(NAMES)
    assert {title for title, cell in cells if cell.data_type == "f"} == {"What if"}
    assert not any(cell.hyperlink or (cell.data_type == "f" and "Sheet1" in cell.value) for _, cell in cells)
    with zipfile.ZipFile(path) as parts:
        charts = [parts.read(name).decode() for name in parts.namelist() if "charts/chart" in name]
    sources = {source.strip("'") for chart in charts for source in re.findall("<c:f>(.*?)!", chart)}
    assert sources == {"Summary", "Timeline", "Investment", "Risk"}
    assert ooxml_errors(path) == []
    assert_same_model(model, read_model(path))


def test_long_tables_get_sheets_with_frozen_headers(tmp_path):
    book = opened(family(12, 40, 0, budget=100), tmp_path)
    for name in ("Timeline table", "Timeline products", "Investment regions"):
        assert book[name].freeze_panes == "C3"
        assert f'"{name}"' in text_of(book[name.split()[0]])
    assert book["Model"].freeze_panes == "C5"
    assert "Tableaus" not in book


def test_the_record_has_its_versions_and_a_check_that_can_fail(tmp_path, monkeypatch):
    monkeypatch.setattr(record.engine, "solve", lambda _, *point: solve(bid(fixed_cost=201), *point))
    book = opened(bid(), tmp_path)
    assert book.custom_doc_props["In the Black report format"].value == 1
    for part in (f"In the Black {intheblack.__version__}", "does not change the other sheets", "format 1"):
        assert part in text_of(book["Model"])
    assert text_of(book["Model"]).count("FAILED") == 2  # the phases and the regions


@pytest.mark.parametrize(
    ("part", "sheet"),
    [
        ("breakeven", "Summary"),
        ("sweep", "Timeline"),
        ("best_investment", "Summary"),
        ("budget_curve", "Investment"),
        ("basis_regions", "What if"),
        ("delivery_odds", "Risk"),
    ],
)
def test_a_part_that_fails_says_so_and_the_rest_is_written(tmp_path, monkeypatch, part, sheet):
    def fail(*_, **__):
        raise NumericalError("for the test")

    monkeypatch.setattr(intheblack, part, fail)
    assert "for the test" in text_of(opened(bid(), tmp_path)[sheet])
    assert_same_model(bid(), read_model(tmp_path / "report.xlsx"))


def test_the_input_is_never_replaced(tmp_path):
    source, alias = report(paper(), tmp_path / "plan.xlsx"), tmp_path / "alias.xlsx"
    alias.hardlink_to(source)
    before = source.read_bytes()
    for path in (source, alias):
        with pytest.raises(FileError, match="is the input"):
            write_report(read_file(source), path, overwrite=True, source=source)
    assert source.read_bytes() == before


def test_bad_arguments_write_nothing(tmp_path):
    with pytest.raises(FileError, match=r"\.xlsx"):
        report(paper(), tmp_path / "report.csv")
    with pytest.raises(ModelError, match="until"):
        report(paper(), tmp_path / "report.xlsx", until=-1)
    assert not list(tmp_path.iterdir())
