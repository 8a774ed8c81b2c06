import math
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest

from mooring_core import StudyError, analyses, load_study
from mooring_core.pool.sharing import Pool
from mooring_core.pool.worker import WorkerLost
from mooring_core.progress import silent
from mooring_core.readers.channels import ChannelNeeded
from mooring_core.readers.records import read_record
from tests.pool import jobs


class Outdated(BaseException):
    pass


def once_started(note, then):
    def progress(share):
        if note.exists() and note.read_text():
            then(int(note.read_text()))

    return progress


def outdate(_):
    raise Outdated


def ended(pid, orphan=False):
    """No one may be there to clear an orphan away."""
    for _ in range(3000):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE and orphan:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.01)
    return False


@pytest.fixture(scope="module")
def one():
    return Pool(1, jobs.__name__, long_s=math.inf)


def test_a_worker_gives_the_answer_of_this_process(one):
    study = load_study("north-sea-semi", {"loads.intact_kn.scale": 5123})
    assert one.run(jobs.process) != os.getpid()
    assert one.run(partial(analyses.answer, "design", study)).to_dict() == analyses.answer("design", study).to_dict()


def test_a_refusal_keeps_its_kind_and_a_fault_its_trace(one):
    pid = one.run(jobs.process)
    with pytest.raises(StudyError, match="no-such"):
        one.run(silent(load_study, "no-such"))
    with pytest.raises(ChannelNeeded) as refusal:
        one.run(
            silent(read_record, b"time [s],Fx [kN],Fy [kN]\n" + b"".join(b"%d,1,2\n" % t for t in range(99)), "a.csv")
        )
    assert refusal.value.names
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        one.run(silent(divmod, 1, 0))
    assert one.run(jobs.process) == pid


def test_outdated_work_is_dropped_and_its_worker_lives_on(one, tmp_path):
    def progress(share):
        if share == 0.5:
            raise Outdated

    with pytest.raises(Outdated):
        one.run(partial(jobs.endless, tmp_path / "pid"), progress)
    assert one.run(jobs.process) == int((tmp_path / "pid").read_text())


def test_outdated_work_that_still_waits_never_starts(one, tmp_path):
    def second(_):
        one.run(partial(jobs.endless, tmp_path / "second"), outdate)

    with pytest.raises(Outdated):
        one.run(partial(jobs.endless, tmp_path / "first"), once_started(tmp_path / "first", second))
    assert one.run(jobs.process) and not (tmp_path / "second").exists()


def test_outdated_work_that_does_not_listen_is_ended(one, tmp_path):
    note = tmp_path / "pid"
    with pytest.raises(Outdated):
        one.run(partial(jobs.deaf, note), once_started(note, outdate))
    assert one.run(jobs.process) != int(note.read_text()) and ended(int(note.read_text()))


def test_a_worker_that_dies_costs_one_message_and_an_idle_one_none(one, tmp_path):
    note, killed = tmp_path / "pid", []

    def kill(pid):
        killed[:] = killed or [psutil.Process(pid).kill()]

    with pytest.raises(WorkerLost, match="has stopped"):
        one.run(partial(jobs.deaf, note), once_started(note, kill))
    psutil.Process(idle := one.run(jobs.process)).kill()
    assert ended(idle) and one.run(jobs.process) not in (idle, int(note.read_text()))
    with pytest.raises(WorkerLost, match="memory"):
        one.run(jobs.too_large)


def test_visitors_work_side_by_side_and_each_gets_its_worker_again(tmp_path):
    pool = Pool(2, jobs.__name__, long_s=math.inf)
    with ThreadPoolExecutor(6) as visitors:
        pids = list(visitors.map(lambda owner: pool.run(partial(jobs.meet, tmp_path, 2), owner=owner), "ab"))
        assert len(set(pids)) == 2
        assert [pool.run(jobs.process, owner=owner) for owner in "bbaab"] == [pids[i] for i in (1, 1, 0, 0, 1)]
        assert set(visitors.map(lambda owner: pool.run(jobs.process, owner=owner), range(30))) <= set(pids)


def test_a_long_job_on_every_worker_brings_one_more_which_then_takes_its_place(tmp_path):
    pool, note, quick = Pool(1, jobs.__name__, long_s=0.5), tmp_path / "pid", []

    def meanwhile(_):
        quick.append(pool.run(jobs.process))
        raise Outdated

    with pytest.raises(Outdated):
        pool.run(partial(jobs.endless, note), once_started(note, meanwhile))
    assert quick != [int(note.read_text())] and ended(int(note.read_text()))
    assert [pool.run(jobs.process)] == quick


def test_a_worker_that_cannot_start_gives_a_message(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    with pytest.raises(WorkerLost):
        Pool(2, jobs.__name__).run(jobs.process)


def test_workers_end_with_a_server_that_is_killed():
    script = (
        "import time; from mooring_core.pool.sharing import Pool; from tests.pool import jobs; "
        "print(Pool(1, 'os').run(jobs.process), flush=True); time.sleep(600)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as server:
        pid = int(server.stdout.readline())
        server.kill()
    assert ended(pid, orphan=True)
