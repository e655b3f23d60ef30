import os
import signal
import time

import pytest

from loadpath.runtime.ahead import Ahead, importing
from loadpath.runtime.pool import Job, run_job, run_jobs, start_workers, stop_workers


def wait_for(path):
    while not path.exists():
        time.sleep(0.01)


def held(started, released, ended):
    started.touch()
    wait_for(released)
    time.sleep(0.2)
    ended.touch()


def crash(started):
    started.touch()
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.fixture
def workers(monkeypatch):
    def start(count):
        monkeypatch.setenv("LOADPATH_WORKERS", str(count))
        stop_workers()
        start_workers()

    yield start
    stop_workers()


def test_other_jobs_pass_it_and_finishing_waits_only_for_the_job_in_hand(workers, tmp_path):
    workers(2)
    started, released, ended, never = (tmp_path / name for name in "abcd")
    ahead = Ahead()
    ahead.start([Job("held", held, (started, released, ended)), Job("dropped", os.mkdir, (never,))])
    wait_for(started)
    assert run_job(Job("sum", sum, ([1, 2],))) == 3
    assert len({pid for _, pid in run_jobs([Job("pid", os.getpid, ())] * 4)}) == 1
    ahead.give_up()
    released.touch()
    ahead.finish()
    assert ended.exists() and not never.exists()


def test_a_crash_ahead_is_not_blamed_on_the_next_job(workers, tmp_path):
    workers(1)
    Ahead().start([Job("crash", crash, (tmp_path / "started",)), Job("dropped", os.mkdir, (tmp_path / "never",))])
    wait_for(tmp_path / "started")
    assert run_job(Job("sum", sum, ([1, 2],))) == 3
    assert not (tmp_path / "never").exists()


def test_finishing_does_not_wait_for_an_import(workers, tmp_path, monkeypatch):
    started, ended = tmp_path / "started", tmp_path / "ended"
    source = f"import time\nopen({str(started)!r}, 'w')\ntime.sleep(60)\nopen({str(ended)!r}, 'w')"
    (tmp_path / "slow_import.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    workers(1)
    ahead = Ahead()
    ahead.start([importing("slow_import")])
    wait_for(started)
    ahead.finish()
    assert not ended.exists()
