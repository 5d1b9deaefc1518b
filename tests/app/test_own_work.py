"""The app loses nothing that a user typed or sent, and plans no slip of the pen unasked."""

import html
import re
import time
import tomllib
import unicodedata

import openpyxl
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

GAMBIA, KANO = '[region]\nname = "Gambia/Western"\n', '[region]\nname = "Nigeria/Kano"\n'
MARKETS = "name,lat,lon,commodity,storage_t\nBrikama,13.27,-16.65,tomato,12\n"


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def field(page, label):
    return page.get_by_label(label, exact=True)


def saved(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def names_in(path):
    sheet = openpyxl.load_workbook(path.with_name(saved(path)["layers"]["demand"])).active
    return [row[0] for row in sheet.values][1:]


def editor(page, app, path):
    page.goto(f"{app.origin}/study/{path.parent.name}/data/layers.demand/places")
    expect(page.get_by_role("button", name="Add a row")).to_be_visible(timeout=120_000)


def add_place(page, name, row):
    press(page, "Add a row")
    for label, text in (("Name", name), ("Latitude", "13.270"), ("Longitude", f"-16.6{row}")):
        field(page, f"{label}, row {row}").fill(text)


def save_places(page):
    press(page, "Save the places")
    page.wait_for_url(re.compile("/data$"), timeout=20_000)


def findings_of(app, name):
    while "data-again" in (text := app.session().get(f"{app.origin}/study/{name}/findings").text):
        time.sleep(0.2)
    return html.unescape(text)


def test_an_upload_replaces_typed_places_only_once_it_is_read_and_chosen(app, page, look, tmp_path):
    def add(name, content):
        (tmp_path / name).write_text(content)
        page.get_by_label("Drop a spreadsheet").set_input_files(tmp_path / name)
        press(page, "Add the file")
        expect(page.locator("[data-load] .busy")).to_have_count(0, timeout=120_000)

    editor(page, app, path := app.study("upload", GAMBIA))
    add_place(page, "Typed", 2)
    save_places(page)
    before = path.read_text()
    add("junk.csv", "nothing of use")
    assert path.read_text() == before
    expect(page.get_by_text("still uses the places that you saved on the map")).to_be_visible()
    expect(page.get_by_role("button", name="Use the new file")).to_have_count(0)
    look(page, "upload-junk")
    add("marchés.csv", MARKETS)
    assert path.read_text() == before
    look(page, "upload-read")
    press(page, "Use the new file")
    expect(page.get_by_role("status")).to_contain_text("no longer uses the places")
    assert saved(path)["layers"] == {"demand": "marchés.csv"}
    press(page, "Undo")
    expect(page.get_by_role("status")).to_contain_text("no longer uses marchés.csv")
    assert names_in(path) == ["Typed"]


def test_the_map_editor_keeps_its_rows_through_a_reload_and_other_tabs(app, page, look):
    path, other = app.study("two-tabs", GAMBIA), page.context.new_page()
    page.on("dialog", lambda dialog: dialog.accept())
    editor(page, app, path)
    add_place(page, "Mine", 2)
    page.reload()
    expect(field(page, "Name, row 2")).to_have_value("Mine", timeout=20_000)

    editor(other, app, path)
    add_place(other, "Theirs", 2)
    save_places(other)
    press(page, "Save the places")
    expect(field(page, "Name, row 3")).to_have_value("Mine", timeout=120_000)
    assert names_in(path) == ["Theirs"]
    look(page, "places-merged")

    path.write_text(path.read_text() + "\n[policy]\ngrant_share = 0.2\n")
    save_places(page)
    assert names_in(path) == ["Theirs", "Mine"] and saved(path)["policy"] == {"grant_share": 0.2}
    editor(page, app, path)
    expect(page.locator("#editor tbody tr")).to_have_count(2)


def test_a_users_file_whose_name_starts_with_edited_opens_with_its_rows(app, page):
    path = app.study("named", f'{GAMBIA}[layers]\ndemand = "edited-demand.xlsx"\n')
    book = openpyxl.Workbook()
    book.active.append(["Market", "Latitude", "Longitude", "Storage (kg)"])
    book.active.append(["Brikama", 13.27, -16.65, 1234])
    book.save(path.with_name("edited-demand.xlsx"))
    editor(page, app, path)
    assert float(field(page, "Storage, t, row 2").input_value() or 0) == 1.234
    save_places(page)
    assert names_in(path) == ["Brikama"]


def test_a_slip_of_currency_or_of_thousands_is_asked_about(app, page, look):
    path = app.study("slips", KANO)
    page.goto(f"{app.origin}/study/slips")
    field(page, "Diesel").fill("1.18")
    field(page, "Budget").fill("300.000")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was saved", timeout=5000)
    expect(field(page, "Diesel")).to_have_accessible_description(re.compile("0.0008.* USD/l"))
    expect(field(page, "Budget")).to_have_accessible_description(re.compile("300000 or 300"))
    assert path.read_text() == KANO
    look(page, "main-doubts")
    field(page, "Budget").fill("")
    page.get_by_label("I do mean 1.18 NGN/l").check()
    press(page, "Save")
    expect(page.get_by_role("status")).to_have_text("Saved.")
    assert saved(path)["checks"] == {"confirmed": ["prices.diesel_usd_per_litre"]}
    field(page, "Diesel").fill("1800")
    press(page, "Save")
    expect(page.get_by_role("status")).to_have_text("Saved.")
    assert not saved(path)["checks"]


def test_a_new_exchange_rate_keeps_each_price_in_the_money_that_it_was_typed_in(app, page):
    path = app.study("rates", f"{KANO}[prices]\nresidue_usd_per_t = 30\n")
    page.goto(f"{app.origin}/study/rates")
    for typed in (
        {"Diesel": "1800"},
        {"Exchange rate": "1200", "Grid tariff": "240"},
        {"Exchange rate": "2000"},
    ):
        for label, text in typed.items():
            field(page, label).fill(text)
        press(page, "Save")
        expect(page.get_by_role("status").last).to_have_text("Saved.")
    prices = {"residue_usd_per_t": 30, "diesel_usd_per_litre": 0.9, "grid_usd_per_kwh": 0.12}
    assert saved(path)["prices"] == pytest.approx(prices)
    expect(field(page, "Diesel")).to_have_value("1800")


def test_a_study_file_finds_its_files_under_their_own_names(app, own_files):
    text = GAMBIA + (
        '[layers]\ndemand = "my markets.csv"\nexisting_plants = "inputs/marchés.csv"\n'
        'exclusions = "GIS/areas.shp"\nweather = "stations"\n'
    )
    sent = {
        "sent.toml": text,
        "my markets.csv": MARKETS,
        unicodedata.normalize("NFD", "marchés.csv"): "lat,lon,cooling_kw\n13.27,-16.65,2\n",
        **{path.name: path.read_bytes() for path in own_files.glob("areas.*")},
        "west.csv": (own_files / "stations" / "west.csv").read_bytes(),
    }
    files = [("files", each) for each in sent.items()]
    assert app.session().post(f"{app.origin}/new/file", files=files).ok
    found = findings_of(app, "sent")
    assert "wants 12 t of storage" in found and "serve 1 kW on average" in found


def test_a_doubtful_sheet_is_settled_on_a_screen_placed_by_a_click_and_planned(app, page, look):
    keys = 'most_climates = 1\n[layers]\ndemand = "m.csv"\n[siting]\nall_technologies = false\n'
    path = app.study("doubtful", f"{GAMBIA}{keys}[risk]\ndraws = 0\n")
    text = "Market,Latitude,Longitude,Produce,Crates,Floor\nBrikama,13.27,-16.65,Bonga,200,7\n"
    text += "Gunjur,13.2,-16.73,Tomatoes,100,3\nSanyang,,,Tomatoes,50,2\n"
    (sheet := path.with_name("m.csv")).write_text(text)
    page.goto(f"{app.origin}/study/doubtful/data")
    press(page, "Match the columns", "link")
    field(page, "Crates").select_option("tonnes_per_day")
    field(page, "Unit of Crates").fill("20 kg/day")
    field(page, "Floor").select_option("ignore")
    field(page, "Produce: Bonga").select_option("fish")
    expect(page.get_by_role("alert")).not_to_contain_text("[columns")
    look(page, "columns-asked")
    press(page, "Read it in this way")
    # 6 t a day, which stay three days.
    expect(page.get_by_text("places want 18 t of storage")).to_be_visible(timeout=120_000)
    expect(page.get_by_text("4 (Sanyang)")).to_be_visible()
    look(page, "columns-settled")
    stated = {"Crates": "tonnes_per_day; 20 kg/day", "Floor": "ignore", "Produce: Bonga": "fish"}
    assert saved(path)["columns"]["demand"] == stated
    press(page, "Plan with these data")
    page.wait_for_url(re.compile("/result/"))
    (plants,) = app.folder.glob("results/*doubtful*/sites.csv")
    assert "Brikama" in plants.read_text(encoding="utf-8") and sheet.read_text() == text

    editor(page, app, path)
    field(page, "Grid power, hours a day, row 2").fill("30")
    page.keyboard.press("Tab")
    expect(page.get_by_role("alert")).to_contain_text("from 0 to 24")
    field(page, "Grid power, hours a day, row 2").fill("3")
    press(page, "Place on the map")
    page.locator("#editor-map").click()
    assert page.evaluate(
        "[...document.querySelectorAll('.scroll')].every(e => e.scrollWidth <= e.clientWidth)"
    )
    look(page, "places-placed")
    save_places(page)
    assert "3 places want 21 t" in findings_of(app, "doubtful") and "columns" not in {
        k for k, v in saved(path).items() if v
    }
