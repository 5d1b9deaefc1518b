"""The words of a page's controls, map and panel. Its scripts fill in the figures."""

from .language import mark, word

_WORDS = {
    **{"copy": mark("Copy"), "copied": mark("Copied"), "cannotCopy": mark("Cannot copy")},
    **{
        "save": mark("Save as CSV"),
        "allColumns": mark("All columns"),
        "findRow": mark("Find a row"),
    },
    **{"search": mark("Search"), "searchHint": mark("Place or plant"), "all": mark("All")},
    **{
        "state": mark("State"),
        "technology": mark("Technology"),
        "colouring": mark("Colour plants by"),
    },
    **{"background": mark("Background"), "noBackground": mark("None"), "plants": mark("Plants")},
    **{
        "builtBy": mark("Built by"),
        "year": mark("Year"),
        "notFound": mark("Nothing here has that name."),
    },
    "shown": mark("{count} shown, for {capex} million USD, with an NPV of {npv} million in {year}"),
    "outside": mark("That spot lies outside the region of this plan."),
    "click": mark("Click the map or search, and the details appear here."),
    **{"none": mark("none"), "several": mark("not unique"), "never": mark("never")},
    **{"weak": mark("weak"), "reliable": mark("reliable")},
    "plant": mark("{id}: {kind}, {kw} kW, built in {year}."),
    **{"whyHere": mark("Why here?"), "capex": mark("Capex"), "npv": mark("NPV in {year}")},
    **{"npvBuilt": mark("NPV when built, in {year}"), "chance": mark("Chance that it is positive")},
    **{"irr": mark("IRR of the project"), "equityIrr": mark("IRR of its equity, after tax")},
    **{"cover": mark("Lowest DSCR"), "payback": mark("Payback"), "years": mark("{value} years")},
    **{"tariff": mark("Break-even tariff"), "storage": mark("Storage"), "ice": mark("Ice")},
    **{
        "tADay": mark("{value} t a day"),
        "tAYear": mark("{value} t a year"),
        "residues": mark("Residues"),
    },
    **{"fee": mark("Break-even fee, a crate a day"), "co2": mark("CO₂e avoided")},
    **{"tIn": mark("{value} t in {year}"), "cash": mark("Cash flow, thousand USD")},
    **{"salvage": mark("with a salvage value of {value}"), "equipment": mark("Equipment")},
    **{
        "also": mark("Also on this spot"),
        "servedBy": mark("It is served by"),
        "in": mark("In {year}"),
    },
    **{"people": mark("People"), "grid": mark("Grid"), "cheapest": mark("Cheapest technology")},
    **{"bestNpv": mark("NPV of the best absorption project"), "bestIrr": mark("Its IRR")},
    "diesel": mark("Diesel price at which absorption pays"),
    **{
        "carbon": mark("Carbon price at which it pays"),
        "residueValue": mark("Local value of residues"),
    },
}


def control_words() -> dict[str, str]:
    return {name: word(text) for name, text in _WORDS.items()}
