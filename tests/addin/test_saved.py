"""Workbooks as each format wrote them. They are never written again: a new format adds its own."""

from datetime import date
from pathlib import Path

import pytest

from intheblack import best_investment, breakeven_time
from intheblack_excel import read_model

SAVED = Path(__file__).parents[1] / "saved"


@pytest.mark.parametrize("name", ["format-1-order-bid", "format-1-report"])
def test_a_saved_workbook_still_gives_its_answers(name):
    model = read_model(SAVED / f"{name}.xlsx")
    assert model.products == ("Wall cabinet", "Floor cabinet", "Server rack", "Control desk")
    assert breakeven_time(model) == pytest.approx(7.776869)
    assert model.date_at(model.delivery_time) == date(2028, 1, 15)
    assert best_investment(model, t=12).profit == pytest.approx(170_911.9444)
