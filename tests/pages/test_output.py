"""A run's output is held back, and none of it is lost or reordered."""

from types import SimpleNamespace

import pytest

from pages.components.shell import output


@pytest.fixture
def run(monkeypatch):
    sent = []
    context = SimpleNamespace(_enqueue=sent.append, sent=sent)
    monkeypatch.setattr(output, "get_script_run_ctx", lambda **_: context)
    return context


def test_output_waits_for_a_release_and_then_flows(run):
    with output.held_back(True):
        run._enqueue("controls")
        assert run.sent == []
        output.release()
        run._enqueue("progress")
        assert run.sent == ["controls", "progress"]
    assert run.sent == ["controls", "progress"]


def test_a_failing_page_still_shows_what_it_drew(run):
    with pytest.raises(ZeroDivisionError), output.held_back(True):
        run._enqueue("title")
        raise ZeroDivisionError
    run._enqueue("error")
    assert run.sent == ["title", "error"]
