import pickle

import pytest
from streamlit.testing.v1 import AppTest

from core.project import EXAMPLES, edited, example
from core.simulation.experiment import simulate
from pages.components.shell import jobs
from pages.components.shell.result_cache import ResultCache, key_of
from pages.components.shell.worker_pool import WorkerPool
from tests.pages import sample_jobs


@pytest.fixture(scope="module")
def pool():
    pool = WorkerPool(size=1, unwatched_s=3600)
    yield pool
    pool.close()


def outcome(job):
    assert job.watch(120)
    return job.outcome


def test_the_cache_is_bounded_by_count_and_by_bytes():
    cache = ResultCache(max_results=2, max_bytes=100)
    cache.put("a", 1, 10)
    cache.put("b", 2, 10)
    cache.get("a")
    cache.put("c", 3, 10)
    assert [cache.get(key) for key in "abc"] == [1, None, 3]
    cache.put("d", 4, 95)
    assert (len(cache), cache.bytes, cache.get("d")) == (1, 95, 4)


def test_keys_tell_apart_projects_that_differ_only_in_a_data_file():
    first, second, again = (
        edited(example("paper"), {"weather": {"file": "w.csv"}}, {"w.csv": data})
        for data in (b"1", b"2", b"1")
    )
    assert key_of(simulate, [first]) == key_of(simulate, [again]) != key_of(simulate, [second])


def test_the_examples_are_quick_and_a_year_is_not():
    assert all(jobs.is_quick(example(key)) for key in EXAMPLES)
    assert not jobs.is_quick(edited(example("paper"), {"period.days": 365}))
    floating = {f"zones.{zone}.role": "unconditioned" for zone in (0, 1, 3, 4)}
    assert not jobs.is_quick(edited(example("five_zone_office"), floating))


def test_a_worker_gives_what_the_engine_gives(pool):
    kind, content = outcome(pool.submit("", simulate, [example("paper")]))
    assert kind == "done"
    assert pickle.loads(content).true_savings == pytest.approx(simulate(example("paper")).true_savings)


def test_jobs_queue_and_a_cancelled_one_makes_way(pool):
    running = pool.submit("", sample_jobs.endless, [])
    while running.progress != (0.5, "Half way"):
        assert not running.watch(0.01)
    waiting = pool.submit("", sample_jobs.process_id, [])
    assert (pool.place_in_queue(running), pool.place_in_queue(waiting)) == (0, 1)
    running.cancelled = True
    assert (outcome(running)[0], outcome(waiting)[0]) == ("abandoned", "done")


def test_a_short_job_does_not_wait_for_long_ones(pool):
    running, waiting = (pool.submit("", sample_jobs.endless, []) for _ in range(2))
    assert outcome(pool.submit("", sample_jobs.process_id, [], short=True))[0] == "done"
    assert pool.place_in_queue(waiting) == 1
    running.cancelled = waiting.cancelled = True
    assert outcome(running)[0] == outcome(waiting)[0] == "abandoned"


def test_the_pool_outlives_a_worker(pool):
    assert outcome(pool.submit("", sample_jobs.dying, []))[0] == "lost"
    kind, failure = outcome(pool.submit("", sample_jobs.refusing, []))
    assert (kind, failure.id, str(failure)) == ("refused", "wrong", "The <b>input</b> is wrong.")


def test_a_job_is_stopped_at_its_limit_on_memory(pool):
    assert outcome(pool.submit("", sample_jobs.swelling, [b"x"], 100_000_000))[0] == "large"
    assert outcome(pool.submit("", sample_jobs.process_id, []))[0] == "done"


def reading():
    import os

    import pytest

    from core.messages import InputError
    from core.project import edited, example
    from pages.components.shell import jobs
    from tests.pages import sample_jobs

    assert jobs.parsed(sample_jobs.process_id) != os.getpid()
    with_file = edited(example("paper"), {"weather": {"file": "w.csv"}}, {"w.csv": b"1"})
    assert jobs.result(sample_jobs.process_id, with_file, quick=True) != os.getpid()
    assert jobs.result(sample_jobs.process_id, example("paper"), quick=True) == os.getpid()
    with pytest.raises(InputError, match="more time or memory"):
        jobs.parsed(sample_jobs.swelling, b"x")


def test_uploads_are_never_parsed_in_the_server(monkeypatch, pool):
    monkeypatch.setattr(jobs, "pool", pool)
    monkeypatch.setattr(jobs, "_READING_BYTES", 200_000_000)
    assert not AppTest.from_function(reading, default_timeout=120).run().exception


def test_a_job_that_nobody_watches_is_stopped_even_mid_solve():
    job = WorkerPool(unwatched_s=0.2).submit("", sample_jobs.deaf, [])
    assert outcome(job)[0] == "abandoned"


def page(name, quick):
    from pages.components.shell import jobs
    from tests.pages import sample_jobs

    assert jobs.result(getattr(sample_jobs, name), quick=quick) is None


def test_a_late_job_says_so_once_and_can_be_tried_again(monkeypatch):
    monkeypatch.setattr(jobs, "pool", WorkerPool(time_limit_s=0.2))
    app = AppTest.from_function(page, args=("deaf", False), default_timeout=120).run()
    assert "stopped at the limit" in app.error[0].value

    def latest():
        return app.session_state["visitor"].kept["jobs"][sample_jobs.deaf]

    first = latest()
    app.run()
    assert latest() is first
    app.button[0].click().run()
    assert latest() is not first


def test_refused_input_is_a_plain_message():
    app = AppTest.from_function(page, args=("refusing", True), default_timeout=120).run()
    assert not app.exception
    assert app.error[0].value == r"The \<b\>input\</b\> is wrong."
