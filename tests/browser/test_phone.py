"""A student's screen: 360 px wide, with a finger."""

from playwright.sync_api import expect

from core.project import edited, example

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
PAGES = {
    "Building": "Perceived savings",
    "Conditions": "Perceived savings",
    "Simulation": "The pilot appears to save",
    "Error surface": "200%",
    "Plan a pilot": "overstate the true savings",
    "Correct savings": "Turn the temperatures logged",
    "Lesson": "How much of that",
}
_TOO_WIDE = """main => [main, ...main.querySelectorAll(".katex-display")].some(
  (part) => part.scrollWidth > part.clientWidth + 4)"""


def test_every_page_is_reached_by_the_menu_and_the_lesson_can_be_followed(new_visitor):
    app = new_visitor(**PHONE)
    app.visit()
    main = app.page.get_by_test_id("stMain")
    for title, words in PAGES.items():
        app.page.get_by_test_id("stExpandSidebarButton").tap()
        app.page.get_by_test_id("stSidebar").get_by_role("link", name=title).tap()
        expect(app.page).to_have_title(f"{title} · Crosszone")
        expect(app.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
        app.settle()
        expect(main).to_contain_text(words)
        assert not main.evaluate(_TOO_WIDE), title

    for step in (1, 2):
        app.click(app.page.get_by_role("button", name="Show the answer"))
        expect(main.locator(".cz-answer")).to_be_in_viewport()
        assert not main.evaluate(_TOO_WIDE)
        if step == 1:
            assert main.locator(".js-plotly-plot").evaluate("plot => plot.layout.dragmode") is False
        else:
            assert main.get_by_text("as warm as before").locator("visible=true").bounding_box()["height"] > 14
        app.click(app.page.get_by_role("button", name="Next step"))
        expect(app.page.locator(".st-key-lesson-steps")).to_be_in_viewport()


def test_a_link_opens_on_the_senders_numbers(new_visitor):
    teacher, student = new_visitor(), new_visitor(**PHONE)
    teacher.visit("lesson?step=2")
    teacher.click(teacher.page.get_by_role("button", name="Show the answer"))
    first = teacher.page.locator(".cz-answer").inner_text()
    teacher.page.get_by_role("slider").press("End")
    expect(teacher.page.locator(".cz-answer")).not_to_have_text(first)
    teacher.switch_units("IP")
    student.page.goto(teacher.share_link())
    expect(student.page.locator(".cz-answer")).to_have_text(teacher.page.locator(".cz-answer").inner_text())

    teacher.visit("", edited(example("paper"), {"envelope.storey_height_m": 6}))
    student.page.goto(teacher.share_link())
    teacher.go_to("Simulation")
    expect(student.page.locator(".cz-answer")).to_have_text(teacher.page.locator(".cz-answer").inner_text())
