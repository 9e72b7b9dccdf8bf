"""The words that a table may use. Case, spaces and punctuation are ignored when they are matched."""

from enum import StrEnum

from intheblack import LimitType, Period


class Kind(StrEnum):
    """What a row, column or setting holds. The name is the model's field; the value is its usual label."""

    AVAILABLE = "Available"
    LIMIT_TYPES = "Limit type"
    AVAILABLE_PER_PERIOD = "Change per period"
    AVAILABLE_PER_INVESTMENT = "Change per investment"
    EFFICIENCY_PER_PERIOD = "Efficiency per period"
    EFFICIENCY_PER_INVESTMENT = "Efficiency per investment"
    UNIT_PROFIT = "Unit profit"
    PROFIT_PER_PERIOD = "Profit change per period"
    PROFIT_PER_INVESTMENT = "Profit change per investment"
    COMMITTED = "Committed quantity"
    MAXIMUM = "Maximum quantity"
    FIXED_COST = "Fixed cost"
    COST_PER_PERIOD = "Cost per period"
    BUDGET = "Budget"
    MARKETING_LIMIT = "Marketing limit"
    CAPACITY_LIMIT = "Capacity limit"
    EFFICIENCY_LIMIT = "Efficiency limit"
    ORDER_DATE = "Order date"
    PERIOD = "Period"
    DELIVERY = "Delivery"

    @property
    def field(self) -> str:
        return self.name.lower()


BLOCKS = (Kind.EFFICIENCY_PER_PERIOD, Kind.EFFICIENCY_PER_INVESTMENT)
COLUMNS = (
    Kind.LIMIT_TYPES,
    Kind.AVAILABLE,
    Kind.AVAILABLE_PER_PERIOD,
    Kind.AVAILABLE_PER_INVESTMENT,
    *BLOCKS,
)
PRODUCT_ROWS = (
    *(Kind.UNIT_PROFIT, Kind.PROFIT_PER_PERIOD, Kind.PROFIT_PER_INVESTMENT),
    *(Kind.COMMITTED, Kind.MAXIMUM),
)
COSTS = (Kind.FIXED_COST, Kind.COST_PER_PERIOD)
SPEND_LIMITS = (Kind.BUDGET, Kind.MARKETING_LIMIT, Kind.CAPACITY_LIMIT, Kind.EFFICIENCY_LIMIT)
SETTINGS = (*COSTS, *SPEND_LIMITS, Kind.ORDER_DATE, Kind.PERIOD, Kind.DELIVERY)

CLASSIC_COLUMN = "Change Rates for Resource Level by Investment"
CLASSIC_ROW = "Change rates for unit profit in time"


def _list(text: str) -> list[str]:
    return text.split(", ")


SYNONYMS = {
    Kind.AVAILABLE: _list(
        "available, availability, capacity, capacities, available resource level, resource level, rhs, "
        "amount available, available amount, quantity available, available quantity, total available, "
        "available capacity, capacity available, total capacity, hours available, available hours, "
        "resources available, available resources, resource limit, right hand side, "
        "available units, units available, avail, qty available, available qty, hrs available, "
        "available hrs, max capacity, maximum capacity, max available, maximum available, available now, "
        "current capacity, resource availability, resource capacity, capacity hours, time available"
    ),
    Kind.LIMIT_TYPES: _list("limit type, type of limit, constraint type, sense, relation, operator"),
    Kind.UNIT_PROFIT: _list(
        "unit profit, unit profits of products, profit per unit, margin, unit margin, margin per unit, "
        "contribution, unit contribution, contribution per unit, contribution margin, profit margin, "
        "contribution margin per unit, unit contribution margin, gross margin, gross margin per unit, "
        "profit per item, margin per item, contribution per item, profit each, margin each, net margin, "
        "cm per unit, unit cm, gross profit per unit, unit gross profit, net profit per unit, "
        "net margin per unit, profit per unit sold, margin per unit sold, contribution per unit sold"
    ),
    Kind.COMMITTED: _list(
        "committed quantity, committed quantities, committed qty, committed, commitment, committed units, "
        "minimum quantity, minimum qty, min quantity, min qty, minimum, min, minimum units, "
        "order quantity, quantity ordered, firm orders, minimum production"
    ),
    Kind.MAXIMUM: _list(
        "maximum quantity, maximum quantities, maximum qty, max quantity, max qty, maximum, max, "
        "maximum units, maximum demand, max demand, demand limit, demand cap, maximum sales, max sales"
    ),
    Kind.FIXED_COST: _list(
        "fixed cost, total fixed cost, fixed overhead, one off cost, upfront cost, less fixed cost, "
        "fixed expense, one time cost"
    ),
    Kind.BUDGET: _list("budget, investment budget, total budget"),
    Kind.MARKETING_LIMIT: _list("marketing limit, marketing spend limit, marketing investment limit"),
    Kind.CAPACITY_LIMIT: _list("capacity limit, capacity spend limit, capacity investment limit"),
    Kind.EFFICIENCY_LIMIT: _list("efficiency limit, efficiency spend limit, efficiency investment limit"),
    Kind.ORDER_DATE: _list("order date, date of order, start date"),
    Kind.PERIOD: _list("period, time unit, period length, period unit"),
    Kind.DELIVERY: _list("delivery, delivery date, delivery time, delivery period"),
}
# Everyday words, which count only where the table has no clearer label.
WEAK_SYNONYMS = {
    Kind.AVAILABLE: _list("limit, supply, stock, on hand, maximum, max"),
    Kind.UNIT_PROFIT: [
        *_list("profit, gross profit"),
        *(
            f"{noun} per {measure}"
            for noun in _list("profit, margin, contribution")
            for measure in _list("piece, tonne, ton, kg, lb, litre, liter, case, box, batch, pallet, job")
        ),
    ],
}

_CHANGES = _list("change, growth, increase")
_RESOURCE_RATE = [
    f"{noun} {change}"
    for noun in ("", "available", "availability", "capacity", "resource")
    for change in _CHANGES
] + _list("change in available, change in capacity, change rate, capacity added, added capacity")
_PROFIT_RATE = [
    phrase
    for noun in _list("profit, unit profit, margin, unit margin, contribution")
    for phrase in (f"change in {noun}", *(f"{noun} {change}" for change in _CHANGES))
]
_EFFICIENCY_RATE = _list("efficiency, efficiency gain, efficiency rate, efficiency change, learning rate")
# These become labels with "per period", "monthly", "per investment" and the like.
PER_PERIOD_STEMS = {
    Kind.AVAILABLE: _list("available, capacity"),
    Kind.AVAILABLE_PER_PERIOD: _RESOURCE_RATE,
    Kind.PROFIT_PER_PERIOD: _PROFIT_RATE,
    Kind.EFFICIENCY_PER_PERIOD: _EFFICIENCY_RATE,
    Kind.COST_PER_PERIOD: _list("cost, running cost, fixed cost, overhead, operating cost"),
}
PER_INVESTMENT_STEMS = {
    Kind.AVAILABLE_PER_INVESTMENT: _RESOURCE_RATE,
    Kind.PROFIT_PER_INVESTMENT: _PROFIT_RATE,
    Kind.EFFICIENCY_PER_INVESTMENT: _EFFICIENCY_RATE,
}
PER_INVESTMENT = _list("per investment, per unit of investment, per unit invested, by investment")

PERIODS = {
    word: period
    for period, words in {
        Period.DAY: "day, days, daily",
        Period.WEEK: "week, weeks, weekly, wk, wks",
        Period.MONTH: "month, months, monthly, mo, mth, mths",
        Period.QUARTER: "quarter, quarters, quarterly, qtr",
        Period.YEAR: "year, years, yearly, annual, annually, annum, yr, yrs",
    }.items()
    for word in _list(words)
}
LIMIT_TYPES = {
    word.replace(" ", ""): limit_type
    for limit_type, words in {
        LimitType.AT_MOST: "at most, <=, =<, ≤, ≦, ⩽, <, max, maximum, up to, no more than, le",
        LimitType.AT_LEAST: "at least, >=, =>, ≥, ≧, ⩾, >, min, minimum, no less than, ge",
        LimitType.EXACTLY: "exactly, =, ==, exact, equal, equals, equal to, eq",
    }.items()
    for word in _list(words)
}
NO_LIMIT = set(_list("no limit, no cap, no max, no maximum, unlimited, uncapped, infinity, inf, ∞"))

# Whole headings of rows and columns that are no part of the model.
NOTES = set(_list("note, notes, memo, comment, comments, remark, remarks, description, unit, units, uom"))
IDENTIFIERS = set(_list("id, no, nr, #, number, code, ref, row, index, item no, sku, account, cost centre"))
CODES = IDENTIFIERS | set(_list("reference, line, year, month, date, time, t, version, priority, rank"))
TOTALS = set(
    _list(
        "total, totals, sum, subtotal, sub total, grand total, all, summe, gesamt, totaal, totale, 合计, 合計"
    )
)
# Single words that mark a total only where the numbers add up too.
TOTAL_WORDS = TOTALS | set(_list("tot, ttl, combined, overall, both, gesamtsumme, somme, suma, итого, всего"))
# A column headed by these words and nothing else is worked out from the others, as in a sheet for Solver.
WORKING_WORDS = set(
    _list(
        "used, usage, use, required, needed, consumed, consumption, lhs, slack, spare, unused, remaining, "
        "utilisation, utilization, average, avg, mean, check, variance, difference, last, prior, previous"
    )
)
WORKING_FILLERS = set(
    _list("hours, hrs, amount, quantity, qty, units, resource, resources, capacity, profit, weighted, year")
)
RESULTS = set(_list("result, results, answer, answers, output, outputs, solution, summary"))
# Single words that mark a heading as a side calculation...
MEMO_WORDS = (
    NOTES
    | CODES
    | set(
        _list(
            "last, prior, previous, actual, actuals, used, slack, spare, unused, remaining, utilisation, "
            "utilization, price, prices, revenue, variable, source, check, variance, updated, cogs"
        )
    )
)
MEMO_FILLERS = set(
    _list("per, of, cost, costs, selling, sales, list, amount, product, item, hours, total, less")
)
# ...or as an answer...
RESULT_WORDS = (RESULTS - {"output", "outputs"}) | set(
    _list("breakeven, optimal, optimum, best, shadow, mix")
)
RESULT_PHRASES = ("break even", "profit at", "net profit", "to make", "to produce", "in the black")
# ...or as an input that this table does not know how to use, and must not pass over.
INPUT_WORDS = set(
    _list(
        "change, growth, increase, decrease, decline, trend, efficiency, learning, committed, commitment, "
        "minimum, maximum, min, max, demand, limit, cap, fixed, overhead, overheads, cost, costs, budget, "
        "investment, added, extra, additional, rise, reduction"
    )
)
