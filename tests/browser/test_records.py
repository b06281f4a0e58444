from datetime import date, timedelta

from playwright.sync_api import expect

PAST = "Worker ID;Competency;Date assessed;Assessed by;Route\nSF-202;{};{:%d/%m/%Y};Pat Paper;{}\n"


def test_importing_a_renewal_restores_a_driver_whose_route_knowledge_lapsed(page, sign_in):
    sign_in(page, "administrator").goto("/records/matrix/")
    page.get_by_label("Status").select_option("Prerequisite lapsed")
    page.get_by_role("button", name="Filter").click()
    page.get_by_role("row", name="Luca Esempio").get_by_role("link", name="lapsed").click()
    expect(page.get_by_role("status")).to_contain_text("Its prerequisite Route knowledge")
    question = page.url

    yesterday = date.fromisoformat(page.get_by_label("Date").input_value()) - timedelta(1)
    rows = PAST.format("ORA-ROUTE-KNOWLEDGE", yesterday, "Sample Plains line").encode()
    page.goto("/records/import/")
    file = {"name": "past.csv", "mimeType": "text/csv", "buffer": rows}
    page.get_by_label("CSV or XLSX file").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import").click()
    page.wait_for_url("/records/matrix/")

    page.goto(question)
    expect(page.get_by_role("heading", name="Yes.")).to_be_visible()
