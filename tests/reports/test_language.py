"""Whatever is shown goes through the catalogue, which a pseudo-translation shows."""

import ast
import io
import re
import runpy
import string
from dataclasses import replace
from gettext import GNUTranslations
from pathlib import Path

import docx
import openpyxl
import pypdf
import pytest
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from coolsite.datasets.language import CATALOGUES, LANGUAGES, in_language, speaking
from coolsite.planning import assess_site, compare
from coolsite.reports import write_result
from coolsite.reports.messages.numbers import amount, percent, rounded
from coolsite.reports.messages.reasons import TEMPLATES
from coolsite.reports.messages.sentence import counted, say
from coolsite.reports.messages.stored import with_names_in_words
from coolsite.reports.outline import outline_of
from coolsite.reports.outline.blocks import Level
from coolsite.reports.terminal import as_text

ROOT = Path(__file__).parents[2]
ALL_TEXT = """() => {
    const shown = "//body//text()[not(parent::script or name(..)='style')] | //@placeholder";
    const nodes = document.evaluate(shown, document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
    const each = (_, n) => nodes.snapshotItem(n).textContent;
    return Array.from({ length: nodes.snapshotLength }, each).join(" ");
}"""
GREEK = str.maketrans(string.ascii_letters, "αβψδεφγηιξκλμνοπθρστυωςχϋζ" * 2)


def garbled(text):
    return re.sub(r"(\{.*?\})|[^{]+", lambda part: part[1] or part[0].translate(GREEK), text)


@pytest.fixture(scope="module")
def catalogue():
    return runpy.run_path(str(ROOT / "scripts" / "messages.py"))["catalogue"]()


@pytest.fixture
def pseudo(catalogue):
    """Only what was extracted is translated. So words that bypass the catalogue stay English."""
    catalogue.locale = "fr"
    for message in catalogue:
        if message.pluralizable:
            one, many = map(garbled, message.id)
            message.string = (one, *[many] * (catalogue.num_plurals - 1))
        elif message.id:
            message.string = garbled(message.id)
    write_mo(file := io.BytesIO(), catalogue)
    with speaking("fr", GNUTranslations(io.BytesIO(file.getvalue()))):
        yield


def english_in(text, names):
    """Words of four letters, and the commonest short ones. Keys, files and names are no words."""
    text = re.sub(r"\S*[a-z\]][_./][a-z0-9.]\S*|coolsite \w+|--out", " ", text)
    for name in sorted(names, key=len, reverse=True):
        text = text.replace(name, " ")
    french = "millions|million|milliards?|janv|févr|mars|avril|juin|juil|juillet|août|sept"
    french += "|janvier|octobre|novembre|septembre|vrier|cembre"
    words = set(re.findall(r"\b(?:[A-Za-z][a-z]{3,}|the|of|and|is|to|in|for|on|no)\b", text))
    return {word for word in words if not re.fullmatch(french, word)}


def names_in(result):
    """What the user or the atlas gave: places, scenarios, and the values of a study's keys."""
    found = [result.summary.get(key, "") for key in ("region", "site")]
    for table in vars(result).values():
        for column in {"name", "site", "admin1", "serves", "scenario", "value"}:
            found += (
                list(table[column].astype(str)) if column in getattr(table, "columns", ()) else []
            )
    found += [
        part["model"] or "" for o in result.summary.get("options", ()) for part in o["equipment"]
    ]
    words = {word for name in found for word in re.findall(r"[A-Za-z]{4,}", name)}
    return {*words, *(word.title() for word in words)}


def texts_of(result, folder, open_page):
    page = open_page(write_result(result, folder, publish=True))
    yield "terminal", as_text(outline_of(result).at(Level.TERMINAL))
    states = ["", "#plant=P0001", "#site=3&backdrop=grid", "#site=outside"]
    for state in states if hasattr(result, "plants") else [""]:
        page.goto(page.url.partition("#")[0] + state)
        yield "page" + state, page.evaluate(ALL_TEXT)
    published = folder / "published"
    body = docx.Document(published / "report.docx").element.body
    yield "Word", " ".join(node.text for node in body.iter("{*}t"))
    for drawing in published.glob("*.svg"):
        yield drawing.name, " ".join(re.findall(r">([^<]+)</text>", drawing.read_text("utf-8")))
    for brief in published.glob("*.pdf"):
        yield "PDF", " ".join(page.extract_text() for page in pypdf.PdfReader(brief).pages)
    for path in published.glob("*.xlsx"):
        book = openpyxl.load_workbook(path, read_only=True)
        prose = [row[0] for row in book.worksheets[0].values]
        prose += [f"{row[2]} {row[-1]}" for row in list(book.worksheets[-1].values)[1:]]
        yield "workbook", " ".join(map(str, [*book.sheetnames, *filter(None, prose)]))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["plan", "empty", "places", "village", "comparison"])
def test_no_english_is_left_in_any_output(request, kind, pseudo, tmp_path, open_page):
    given = request.getfixturevalue
    village = {"site.lat": 19.9, "site.lon": 83.1, "site.households": 400}
    result = {
        "plan": lambda: replace(
            given("result"), all_technologies=given("real_result").all_technologies
        ),
        "empty": lambda: given("empty_result"),
        "places": lambda: given("own"),
        "village": lambda: assess_site(None, village),
        "comparison": lambda: compare({"usual": given("result"), "poor": given("empty_result")}),
    }[kind]()
    names = names_in(result)
    left = {
        place: english_in(text, names)
        for place, text in texts_of(result, tmp_path / "r", open_page)
    }
    assert not any(left.values()), str({place: words for place, words in left.items() if words})


def test_a_sentence_that_bypasses_the_catalogue_is_seen(pseudo):
    assert english_in(say("Nobody lives here."), ()) == set()
    assert english_in(say("Nobody " + "works here."), ()) == {"Nobody", "works", "here"}


def test_numbers_plurals_and_lists_follow_the_language(pseudo):
    assert [rounded(1234.5), percent(0.125), amount(-2.5e6)] == [
        "1\u202f230",
        "12,5\xa0%",
        "\u22122,5 millions",
    ]
    # In French, unlike English, none is singular.
    assert counted(0, "plant") == garbled("0 plant")
    assert say("{names}", names=["a", "b", "c"]) == "a, b et c"


def test_every_code_that_the_engine_names_has_a_sentence():
    codes = set()
    for path in (
        p for top in ("datasets", "regions", "planning") for p in (ROOT / top).rglob("*.py")
    ):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call) and re.search(
                r"^reason$|log\.(note|warn)$", ast.unparse(call.func)
            ):
                first = call.args[0]
                ends = [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
                codes |= {end.value for end in ends if isinstance(end, ast.Constant)}
    assert len(codes) > 150
    assert codes - TEMPLATES.keys() == {
        "text",
        "few",
        "grid",
        "unserved",
        "served",
        "served_on_bargain",
    }


@pytest.mark.parametrize("code", LANGUAGES[1:])
def test_every_message_is_translated_and_keeps_its_figures(catalogue, code):
    def fields(text):
        return sorted(
            str(each[1:]) for each in string.Formatter().parse(text) if each[1] is not None
        )

    with (CATALOGUES / f"{code}.po").open("rb") as file:
        own = {message.id: message for message in read_po(file) if message.id}
    assert own.keys() == {message.id for message in catalogue if message.id}
    for english, message in own.items():
        pairs = [(english, message.string)]
        if message.pluralizable:
            pairs = zip(english, (message.string[0], message.string[-1]), strict=True)
        for said, translated in pairs:
            assert translated and not message.fuzzy, said
            assert fields(said) == fields(translated), said


def test_no_error_bypasses_the_catalogue():
    for path in (
        p
        for top in ("app", "datasets", "regions", "planning", "reports")
        for p in (ROOT / top).rglob("*.py")
    ):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call) and ast.unparse(call.func) in (
                "InputError",
                "FolderError",
            ):
                parts = getattr(call.args[0], "values", call.args[:1])
                text = " ".join(str(p.value) for p in parts if isinstance(p, ast.Constant))
                assert not re.search(r"[a-z]+ [a-z]+", text), (path, text)


def test_a_command_answers_in_french_and_the_next_one_in_english(coolsite):
    assert "n\u2019est pas un pays" in coolsite("check", "Atlantis", "--language", "fr").stderr
    assert "is not a country" in coolsite("check", "Atlantis").stderr
    assert "one of en, fr" in coolsite("check", "Gambia", "--language", "de").stderr


def test_a_report_names_its_country_in_its_own_language(result):
    chad = replace(result, summary=result.summary | {"region": "Batha, Chad"})
    with in_language("fr"):
        assert outline_of(with_names_in_words(chad)).title.endswith("Batha, Tchad")
