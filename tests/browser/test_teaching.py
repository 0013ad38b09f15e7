"""Homework in a link, an exercise, and the manual."""

from playwright.sync_api import expect

QUESTION = "What is **e** in <b>Zone 1</b>, at $2 & $3? ![x](http://example.com/x.png) #1"


def test_a_question_in_a_link_hides_the_results_until_it_is_answered(app):
    app.visit("lesson?step=homework&exercise=own")
    app.page.get_by_label("Your question").fill(QUESTION)
    app.click(app.page.get_by_role("button", name="Make the link"))
    link = app.page.get_by_label("Share link").input_value()

    results = app.page.locator(".cz-cards, .cz-line")
    app.page.goto(link)
    app.settle()
    assert app.page.locator(".st-key-question").inner_text().replace("\u2060", "") == QUESTION
    expect(results).to_have_count(0)
    app.page.get_by_label("Your answer").fill("About 200%")
    app.go_to("Building")
    expect(results).to_have_count(0)
    assert "question=" in app.page.url
    app.click(app.page.get_by_role("link", name="Answer it"))
    expect(results).to_have_count(0)

    app.click(app.page.get_by_role("button", name="Answer, and see the results"))
    expect(results).to_have_count(1)
    assert b"About 200%" in app.download(app.page.get_by_role("button", name="Save the answer"))
    app.click(app.page.get_by_role("button", name="Close", exact=True))
    assert "question" not in app.page.url


def test_an_exercise_opens_its_working_after_a_try_and_the_manual_is_served(app):
    app.visit("lesson?step=homework")
    expect(app.page.get_by_text("Worked answer")).to_have_count(0)
    app.fill("Your answer (%)", 250)
    expect(app.page.get_by_text("250 is right.")).to_be_visible()
    app.click(app.page.get_by_role("button", name="Open this building"))
    expect(app.page.locator(".cz-cards")).to_contain_text("250%")

    app.page.goto(f"{app.address}/manual/README.md")
    app.page.get_by_role("link", name="Theorem 1 and symbols").click()
    expect(app.page.locator("h2#theorem-1")).to_be_visible()
    assert app.page.request.get(f"{app.address}/manual/pyproject.toml").status == 404
