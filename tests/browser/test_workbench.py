from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ringing.models import Decision, Observer, Sighting
from tests.schemes import outcome, see


def test_ten_cases_are_cleared_by_keyboard_alone(page, sign_in, scheme, curator, mailoutbox):
    place = {"observer": "Observer 1", "latitude": 53.4, "longitude": 6.2}
    cases = [see(scheme, "WAYP", f"1981-01-{day}", **place) for day in range(10, 20)]
    Observer.objects.update(email="observer@example.org")
    sign_in(curator.email)
    page.goto(f"/admin/ringing/scheme/{scheme.pk}/queue/")

    def press(keys, text=""):
        with page.expect_navigation():
            page.keyboard.press(keys)
            if text:
                page.keyboard.type(text)
                page.keyboard.press("Enter")

    press("s")
    assert Axe().run(page).response["violations"] == []
    press("r")
    press("u")
    expect(page.get_by_text("10 in the queue")).to_be_visible()
    page.keyboard.press("w")
    page.keyboard.type("A blurred photo")
    page.keyboard.press("Enter")
    press("r")
    press("c", "yawc")
    press("q", " Thanks!")
    press("n")
    for _ in range(8):
        press("1")

    expect(page.get_by_text("Nothing is waiting")).to_be_visible()
    assert [outcome(case)[1] for case in cases] == [None, "2", *"1" * 8]
    assert not Sighting.objects.filter(status="held").exists()
    assert Decision.objects.standing().get(action="reject").reason == "A blurred photo"
    assert len(mailoutbox) == 1
