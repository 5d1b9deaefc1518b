"""What a user does in the app, by mouse and keyboard, against the real server and engine."""

import json
import re
import shutil
import signal
import subprocess
import sys
import time
import tomllib
import zipfile

import openpyxl
import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

from coolsite.app.workspace import Stored
from coolsite.planning import appraise
from coolsite.reports import load_result, write_result

pytestmark = pytest.mark.slow

HOSTILE = '<img src=x onerror="alert(1)"> =1+1'
KANO = '[region]\nname = "Nigeria/Kano"\nmost_climates = 1\n[prices]\ndiesel_usd_per_litre = 1.6\n'
# Stores so full that absorption pays, and one class of prices, which halves the sizing.
PAYING = 'income = "baseline"\n[goal]\nkind = "npv"\n[stock]\nstorage_t = 0\n'
PAYING += "[operation]\nuse_share = 0.8\n[trends]\noutages_per_year = 0\n"
PAYING += "[costs]\npv.change_per_year = 0\nbattery.change_per_year = 0\n"
KANO += PAYING
expect.set_options(timeout=40_000)


@pytest.fixture
def app(own_cache, tmp_path_factory, start_app):
    running = start_app(tmp_path_factory.mktemp("app") / "My studies!")
    yield running
    running.stop()


@pytest.fixture(scope="module")
def planned_folder(real_result, tmp_path_factory):
    return write_result(real_result, tmp_path_factory.mktemp("planned") / "kano").parent


@pytest.fixture
def kano(app, page, planned_folder):
    """The app has a study of Kano and its plan."""
    study = app.study("kano-nigeria", KANO).parent
    result = shutil.copytree(planned_folder, app.folder / "results" / "kano-nigeria")
    Stored("study", study).describe(title="Kano, Nigeria")
    Stored("result", result).describe(title="Kano, Nigeria", study=study.name)
    page.reload()


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def go(page, name):
    press(page, name, "link")


def field(page, label):
    return page.get_by_label(label, exact=True)


def result_of(page, app):
    page.wait_for_url(re.compile(r"/result/[^/]+$"))
    return app.folder / "results" / page.url.rpartition("/")[2].partition("?")[0]


def summary_of(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def new_region(page, country, state):
    page.get_by_role("link", name="Plan a region").click()
    field(page, "Country").select_option(country)
    field(page, "State or province").select_option(state)
    press(page, "Continue")


def one_climate(page):
    go(page, "All settings")
    page.get_by_label("Find a setting").fill("climate zones")
    page.keyboard.press("Enter")
    page.get_by_label("Most climate zones to model").fill("1")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("Saved.")


def test_a_first_plan_is_the_one_that_the_command_line_makes(app, page, look, tmp_path):
    look(page, "home-empty")
    page.get_by_role("link", name="Plan a region").click()
    field(page, "Country").select_option("Nigeria")
    expect(field(page, "State or province")).to_contain_text("Kano")
    # Kano lies north of the middle of the country.
    page.locator("#map").click(position={"x": 356, "y": 133})
    expect(field(page, "State or province")).to_have_value("Kano")
    look(page, "new-region")
    press(page, "Continue")
    look(page, "main")
    rate = float(field(page, "Exchange rate").input_value())
    assert float(field(page, "Diesel").input_value()) == pytest.approx(1.14 * rate, rel=5e-3)

    field(page, "Diesel").fill(f"{1.6 * rate}")
    field(page, "Use").fill("80")
    field(page, "Real discount rate").fill("80")
    field(page, "Budget").fill("1,500")
    press(page, "Save and plan")
    expect(field(page, "Real discount rate")).to_be_focused()
    expect(field(page, "Real discount rate")).to_have_accessible_description(
        re.compile("0 to 50 %")
    )
    expect(field(page, "Budget")).to_have_accessible_description(re.compile("in two ways"))
    look(page, "main-mistakes")
    field(page, "Real discount rate").fill("10,8")
    field(page, "Budget").fill("")
    press(page, "Save")
    one_climate(page)
    look(page, "search")
    press(page, "Save and plan")
    expect(page.get_by_role("heading", name="Running for")).to_be_visible()
    look(page, "running")
    job = page.url
    other = page.context.new_page()
    page.close()
    other.goto(job)
    other.reload()
    folder = result_of(other, app)
    look(other, "result")

    study = app.folder / "kano-nigeria" / "study.toml"
    saved = tomllib.loads(study.read_text(encoding="utf-8"))
    assert saved["prices"] == {"diesel_usd_per_litre": 1.6}
    assert saved["finance"] == {"discount_rate": 0.108}
    words = [sys.executable, "-m", "coolsite.cli", "plan", study, "--out", tmp_path / "cli"]
    subprocess.run(words, check=True, capture_output=True)
    assert summary_of(folder)["plants"] > 0
    for name in ("plants.csv", "summary.json", "all_technologies/plants.csv"):
        assert (folder / name).read_bytes() == (tmp_path / "cli" / name).read_bytes()


def test_the_fixed_plants_are_priced_again_as_a_slider_moves(app, page, kano, look):
    page.locator("#results").get_by_role("link", name="Kano, Nigeria").click()
    go(page, "Try other prices")
    expect(page.locator("#priced")).to_contain_text("positive NPV")
    page.get_by_label("Slider of: Use").press("ArrowLeft")
    expect(page.locator("#priced")).to_contain_text("Planned:")
    field(page, "Use").fill("50")
    planned = load_result(app.folder / "results" / "kano-nigeria").all_technologies
    npv_usd = appraise(planned, {"operation.use_share": 0.5}).summary["npv_usd"]
    shown = f"{npv_usd / 1e6:.3g}".replace("-", "\N{MINUS SIGN}")
    expect(page.locator("#priced .tiles")).to_contain_text(shown)
    look(page, "prices")
    press(page, "Keep as a new result")
    assert summary_of(result_of(page, app) / "all_technologies")["npv_usd"] == npv_usd
    expect(page.get_by_role("link", name="All technologies")).to_have_attribute(
        "aria-current", "true"
    )
    expect(page.get_by_text('From the study "Kano, Nigeria"')).to_be_visible()
    expect(page.frame_locator("#report").locator(".answer")).to_contain_text(shown)


def test_a_site_is_forbidden_from_the_map_in_a_scenario_and_compared(app, page, kano, look):
    page.locator("#results").get_by_role("link", name="Kano, Nigeria", exact=True).click()
    before = pd.read_csv(app.folder / "results" / "kano-nigeria" / "all_technologies/plants.csv")
    page.frame_locator("#report").locator("#rows button").first.click()
    plant = before.set_index("plant_id").loc[page.locator("#chosen-name").inner_text().split()[0]]
    look(page, "result-chosen")
    press(page, "Forbid, and plan again")
    after = pd.read_csv(result_of(page, app) / "all_technologies/plants.csv")
    assert len(after) and plant.site_id not in set(after.site_id)
    expect(page.get_by_role("link", name="All technologies")).to_have_attribute(
        "aria-current", "true"
    )
    expect(page.frame_locator("#report").locator(".forbidden").first).to_be_visible()

    go(page, "Change the study")
    expect(page.get_by_text("No plant may stand at")).to_be_visible()
    page.get_by_label("Or make your own").fill(HOSTILE)
    press(page, "Copy as a scenario")
    field(page, "Grant").fill("30")
    press(page, "Save and plan")
    granted = summary_of(result_of(page, app))
    assert granted["grants_usd"] == pytest.approx(0.3 * granted["capex_usd"], rel=1e-4)
    expect(page.get_by_role("heading", level=1)).to_have_text(HOSTILE)

    go(page, "⌂ Coolsite")
    for title in ("Kano, Nigeria", HOSTILE):
        field(page, f"Compare {title}").check()
    page.get_by_label("as planned with").select_option("absorption")
    look(page, "home-full")
    press(page, "Compare the ticked plans")
    totals = pd.read_csv(result_of(page, app) / "totals.csv")
    assert list(totals.scenario) == ["Kano, Nigeria", HOSTILE]
    assert totals.npv_usd[1] == pytest.approx(granted["npv_usd"])
    look(page, "comparison")

    go(page, "Downloads")
    look(page, "downloads-empty")
    press(page, "Make the documents")
    with page.expect_download() as word:
        page.get_by_role("link", name=".docx").click()
    assert "word/document.xml" in zipfile.ZipFile(word.value.path()).namelist()
    with page.expect_download() as figures:
        page.get_by_role("link", name="Every map and figure").click()
    assert any(name.endswith(".png") for name in zipfile.ZipFile(figures.value.path()).namelist())
    look(page, "downloads")


def test_a_plant_and_a_point_open_as_site_studies(app, page, kano, look):
    page.goto(f"{app.origin}/result/kano-nigeria")
    page.frame_locator("#report").locator("#rows button").first.click()
    plant_id = page.locator("#chosen-name").inner_text().split()[0]
    go(page, "Study as a mini-grid")
    press(page, "Continue")
    expect(page.get_by_role("alert")).to_have_text("Give the number of households.")
    look(page, "new-village")
    page.get_by_label("Households").fill("300")
    press(page, "Continue")
    expect(page.locator(".field", has_text="Diesel").first).to_contain_text("1.6 USD/l")

    page.goto(f"{app.origin}/result/kano-nigeria")
    page.frame_locator("#report").locator("#rows button").first.click()
    press(page, "Study this plant")
    assert summary_of(result_of(page, app))["site"].endswith(f"({plant_id})")


def test_a_site_study_by_keyboard_alone(app, page, look):
    keys = page.keyboard

    def tab_to(target):
        target.wait_for()
        for _ in range(60):
            keys.press("Tab")
            if target.evaluate("each => each === document.activeElement"):
                return
        pytest.fail("The keyboard does not reach it.")

    tab_to(page.get_by_role("link", name="Study one site"))
    keys.press("Enter")
    tab_to(field(page, "Country"))
    keys.type("Thailand")
    expect(field(page, "Town")).to_contain_text("Bangkok")
    tab_to(field(page, "Town"))
    keys.type("Bangkok")
    look(page, "new-site")
    tab_to(page.get_by_role("button", name="Continue"))
    keys.press("Enter")
    tab_to(page.get_by_label("Cooled floor"))
    keys.type("8000")
    look(page, "main-site")
    tab_to(page.get_by_role("button", name="Save and run"))
    keys.press("Enter")
    folder = result_of(page, app)
    assert summary_of(folder)["site"] == "Bangkok, Thailand"
    assert tomllib.loads((folder / "study.toml").read_text("utf-8"))["load"]["floor_m2"] == 8000
    look(page, "result-site")


def test_a_study_from_a_spreadsheet_after_a_bad_file(app, page, look, tmp_path):
    new_region(page, "Kenya", "Kitui")
    one_climate(page)
    go(page, "Own data")
    expect(page.get_by_text("where people live")).to_be_visible()
    look(page, "data-empty")

    def add(path):
        page.get_by_label("Drop a spreadsheet").set_input_files(path)
        press(page, "Add the file")

    (tmp_path / "bad.csv").write_text("name,lat,lon,storage_t\nKitui,-1.37,38.01,lots\n")
    add(tmp_path / "bad.csv")
    look(page, "data-busy")
    expect(page.get_by_role("alert")).to_contain_text('bad.csv, row 2, storage_t: "lots" is not')
    assert str(app.folder) not in page.get_by_role("alert").inner_text()
    look(page, "data-failed")
    go(page, "Main figures")
    press(page, "Save and plan")
    expect(page.get_by_role("alert")).to_contain_text("bad.csv, row 2")
    look(page, "run-failed")
    go(page, "See its data")

    book = openpyxl.Workbook()
    for sheet, kg in ((book.active, 5000), (book.create_sheet("2026"), 20_000)):
        sheet.append(["Market", "Latitude", "Longitude", "Commodity", "Storage (kg)"])
        sheet.append([HOSTILE, -1.37, 38.01, "tomato", kg])
        sheet.append(["Mwingi", -0.93, 38.06, "mango", kg / 2])
    book.save(tmp_path / "Marchés.xlsx")
    add(tmp_path / "Marchés.xlsx")
    page.get_by_label("which sheet").select_option("2026")
    look(page, "data-doubt")
    press(page, "Use this")
    expect(page.get_by_text('Its sheet "2026" is read')).to_be_visible()
    press(page, "Use the new file")
    expect(page.get_by_text('Its sheet "2026" is read')).to_be_visible()
    look(page, "data-full")

    go(page, "Edit demand sites on the map")
    expect(field(page, "Storage, t, row 2")).to_have_value("20")
    expect(field(page, "Name, row 2")).to_have_value(HOSTILE)
    page.locator("#editor-map").click()
    page.keyboard.type("=New market")
    field(page, "Storage, t, row 4").fill("ten")
    press(page, "Save the places")
    expect(page.get_by_role("alert")).to_contain_text('Storage, t, row 4: "ten" is not a number')
    look(page, "places")
    field(page, "Storage, t, row 4").fill("7,5")
    field(page, "Commodity, row 4").fill("tomato")
    press(page, "Save the places")
    press(page, "Plan with these data")
    sites = load_result(result_of(page, app)).sites.query("kind == 'given'")
    wanted = dict(zip(sites["name"], sites.wanted_storage_t, strict=True))
    assert wanted == {HOSTILE: 20, "Mwingi": 10, "=New market": 7.5}


def test_a_study_file_with_its_data_is_opened_and_its_scenarios_are_compared(app, page, tmp_path):
    (tmp_path / "prices.csv").write_text("item,price,unit\ndiesel,1.6,USD/l\n")
    text = '[region]\nname = "Nigeria/Kano"\nmost_climates = 1\n[tables]\nprices = "prices.csv"\n'
    text += f"[siting]\nall_technologies = false\n[prices]\n{PAYING}"
    (tmp_path / "sent.toml").write_text(
        f"{text}[scenarios.carbon]\npolicy.carbon_price_usd_per_t = 50"
    )
    page.get_by_text("Open a study file").click()
    page.get_by_label("Its .toml file").set_input_files(sorted(tmp_path.glob("*.*")))
    press(page, "Open")
    expect(page.locator(".field", has_text="Diesel").first).to_contain_text("1.6 USD/l")
    press(page, "Plan a set of scenarios")
    totals = pd.read_csv(result_of(page, app) / "totals.csv", index_col="scenario")
    assert 0 < totals.npv_usd["reference"] < totals.npv_usd["carbon"]

    page.goto(f"{app.origin}/result/sent-reference")
    report = page.frame_locator("#report")
    report.get_by_label("Search").fill("Bebeji")
    report.get_by_role("button", name="Bebeji").first.click()
    press(page, "Require a plant, and plan again")
    assert "Bebeji" not in set(pd.read_csv(app.folder / "results/sent-reference/plants.csv").site)
    assert "Bebeji" in set(pd.read_csv(result_of(page, app) / "plants.csv").site)


def workers_of(app):
    return psutil.Process(app.process.pid).children(recursive=True)


def has_ended(process):
    return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE


def test_a_cancel_ends_the_process_and_lets_the_next_job_start(app, page, look):
    jobs = []
    for name in ("india", "india-again"):
        app.study(name, '[region]\nname = "India"\n')
        page.goto(f"{app.origin}/study/{name}")
        page.get_by_role("button", name="Save and plan").dblclick()
        page.wait_for_url(re.compile("/job/"))
        jobs.append(page.url)
    expect(page.get_by_role("status")).to_contain_text("Waiting for 1 other run")
    look(page, "queued")
    for job in jobs:
        page.goto(job)
        expect(page.get_by_text("Laying out sites")).to_be_visible()
        busiest = max(workers_of(app), key=lambda process: process.cpu_percent(0.3))
        press(page, "Cancel")
        # It is killed before the page answers, however busy it was.
        expect(page.get_by_role("heading", name="The run was cancelled")).to_be_visible()
        # The system takes a moment to free a killed process. India would take minutes.
        assert any(has_ended(busiest) or time.sleep(0.1) for _ in range(50))
    look(page, "cancelled")
    assert not (app.folder / "results" / "india").exists()
    go(page, "⌂ Coolsite")
    expect(page.locator(".tag.cancelled")).to_have_count(2)


def test_a_crash_and_a_restart_lose_no_study_and_no_result(app, page, kano, look):
    app.study("india", '[region]\nname = "India"\n')

    def saved():
        files = [*app.folder.glob("*/study.toml"), *app.folder.glob("results/*/summary.json")]
        return {path: path.read_bytes() for path in files}

    def run():
        page.goto(f"{app.origin}/study/india")
        press(page, "Save and plan")
        expect(page.get_by_text("Laying out sites")).to_be_visible()

    before, listed = saved(), page.locator("#results tbody tr").count()
    assert (len(before), listed) == (3, 1)
    run()
    max(workers_of(app), key=lambda process: process.cpu_percent(0.3)).kill()
    expect(page.get_by_role("alert")).to_contain_text("ended without warning")

    run()
    workers, job = workers_of(app), page.url
    app.stop(signal.SIGKILL)
    expect(page.get_by_role("alert")).to_contain_text("The app does not answer")
    look(page, "lost")
    for _ in range(100):
        time.sleep(0.1 * (not all(map(has_ended, workers))))
    assert all(map(has_ended, workers))
    app.start(app.port)
    expect(page.get_by_text("which ends in a secret")).to_be_visible()
    look(page, "refused")
    page.goto(app.address)
    expect(page.locator("#results tbody tr")).to_have_count(listed)
    page.goto(job)
    expect(page.get_by_role("alert")).to_contain_text("The app was closed while this ran")
    assert saved() == before


def test_an_example_is_opened_renamed_deleted_and_restored(app, page, look):
    press(page, "Kenyan county")
    go(page, "As text")
    look(page, "text")
    go(page, "⌂ Coolsite")
    field(page, "Rename Kenyan county").click()
    page.get_by_role("textbox", name="New name").fill("Kitui 2027")
    page.keyboard.press("Enter")
    press(page, "Delete Kitui 2027")
    expect(page.locator("#studies", has_text="Kitui 2027")).to_have_count(0)
    look(page, "home-deleted")
    press(page, "Undo")
    go(page, "Kitui 2027")
    assert (app.folder / "kenyan-county" / "kitui-markets.csv").is_file()
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    look(page, "narrow")


def test_two_tabs_cannot_overwrite_each_other_unawares(app, page, look):
    path = app.study("tabs", '[region]\nname = "Ghana"\n')
    other = page.context.new_page()
    for tab in (page, other):
        tab.goto(f"{app.origin}/study/tabs")
    field(page, "Use").fill("60")
    press(page, "Save")
    expect(page.get_by_role("status")).to_have_text("Saved.")
    field(other, "Grant").fill("25")
    press(other, "Save")
    expect(other.get_by_role("alert")).to_contain_text("changed in another tab")
    assert "grant" not in path.read_text()
    expect(field(other, "Use")).to_have_value("60")
    look(other, "clash")
    press(other, "Save")
    expect(other.get_by_role("status")).to_have_text("Saved.")
    saved = tomllib.loads(path.read_text())
    assert (saved["operation"], saved["policy"]) == ({"use_share": 0.6}, {"grant_share": 0.25})


def test_the_app_and_a_saved_result_are_shown_in_french(app, page, kano, look):
    go(page, "Français")
    expect(page.get_by_role("heading", level=1)).to_have_text("Vos études")
    look(page, "fr-home")
    page.locator("#results").get_by_role("link", name="Kano, Nigeria").click()
    answer = page.frame_locator("#report").locator(".answer")
    expect(answer).to_contain_text("Le plan est rentable dans")
    look(page, "fr-result")
    go(page, "Modifier l\u2019étude")
    expect(field(page, "Taux d\u2019actualisation réel")).to_have_value("10,8")
    field(page, "Taux d\u2019actualisation réel").fill("80")
    press(page, "Enregistrer")
    expect(page.get_by_text("Donnez une valeur de 0 à 50 %")).to_be_visible()
    look(page, "fr-main")
    page.on("dialog", lambda dialog: dialog.accept())
    go(page, "English")
    expect(page.get_by_role("link", name="Main figures")).to_be_visible()


def test_settings_are_found_in_usual_words_and_errors_name_their_fields(app, page):
    app.study("words", '[region]\nname = "Nigeria/Kano"\n')
    for words, key in {
        "taxes": "finance.tax_rate",
        "electricity price": "prices.grid_usd_per_kwh",
        "subsidy": "policy.grant_share",
        "salary": "operation.wage_usd_per_year",
        "lifetime": "costs.pv.life_years",
    }.items():
        page.goto(f"{app.origin}/study/words/settings?q={words}")
        expect(page.locator(f'[id="{key}"]')).to_be_visible()
    page.goto(f"{app.origin}/study/words/settings?q=taxes")
    expect(page.locator('[id="finance.tax_rate"]')).to_have_value("30")

    go(page, "Main figures")
    go(page, "Show money in USD")
    page.goto(f"{app.origin}/study/words")
    expect(field(page, "Diesel")).to_have_value("1.14")
    field(page, "Goal").select_option("co2")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_have_text(re.compile('^"Goal" .* Set "Budget".$'))


def test_a_cancelled_set_of_scenarios_leaves_no_results(app, page):
    text = KANO + "[risk]\ndraws = 0\n[siting]\nall_technologies = false\n[minigrid]\nmap = false\n"
    text += "".join(f"[scenarios.s{n}]\npolicy.grant_share = 0.0{n}\n" for n in (1, 2, 3))
    app.study("many", text.replace("most_climates = 1", "most_climates = 1\ncell_km = 30"))
    page.goto(f"{app.origin}/study/many")
    press(page, "Plan a set of scenarios")
    expect(page.get_by_text("Writing the reports")).to_be_visible(timeout=150_000)
    while not list(app.folder.glob("results/*/summary.json")):
        page.wait_for_timeout(100)
    press(page, "Cancel")
    expect(page.get_by_role("heading", name="The run was cancelled")).to_be_visible()
    page.wait_for_timeout(1000)
    assert not list(app.folder.glob("results/[!.]*"))
