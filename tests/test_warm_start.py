"""The process whose forks do a local run's jobs, with made-up work. The workflow's tests use it for real jobs."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the warm start")
SERVER = """
import os, signal, sys, time
from embodio import warm_start

def work(request):
    print(os.getpid(), os.getppid(), file=sys.stderr, flush=True)
    return eval(request) or 0

warm_start.serve(int(sys.argv[1]), lambda request: 1 / 0, work)
"""
RUN = """
import os
from embodio import warm_start
warm_start.start("made_up_server")
print(os.environ.get("EMBODIO_WARM_START_SOCKET", ""), flush=True)
input()
"""
JOB = "import sys; from embodio import warm_start; print(warm_start.hand_over(sys.argv[1]))"
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "made_up_server.py").write_text(SERVER)
    path = os.pathsep.join([str(tmp_path), *sys.path])
    with subprocess.Popen([sys.executable, "-c", RUN], env=os.environ | {"PYTHONPATH": path}, **PIPES) as process:
        process.address = process.stdout.readline().strip()
        yield process


def job(run, request, threads="1"):
    environment = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], threads)
    environment["EMBODIO_WARM_START_SOCKET"] = run.address
    return subprocess.Popen([sys.executable, "-c", JOB, request], env=os.environ | environment, **PIPES)


def has_ended(pid):
    for _ in range(500):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z"):
                return True
        except OSError:
            return True
        time.sleep(0.02)
    return False


def test_a_job_gets_its_forks_status_and_log_and_a_killed_fork_harms_no_other(run):
    said = [job(run, request).communicate() for request in ("3", "os.kill(os.getpid(), signal.SIGKILL)", "0")]
    assert [status for status, _ in said] == ["3\n", "-1\n", "0\n"]
    forks, servers = zip(*(log.split() for _, log in said), strict=True)
    assert (len(set(forks)), len(set(servers))) == (3, 1)


def test_a_job_that_is_killed_takes_its_fork_along(run):
    with job(run, "time.sleep(60)") as waiting:
        fork, _ = waiting.stderr.readline().split()
        waiting.kill()
        assert has_ended(fork)


def test_a_job_of_several_threads_does_its_own_work(run):
    assert job(run, "0", threads="2").communicate() == ("None\n", "")


@pytest.mark.parametrize("killed", [False, True])
def test_the_server_ends_with_the_run_and_jobs_then_do_their_own_work(run, killed):
    _, server = job(run, "0").communicate()[1].split()
    run.kill() if killed else run.communicate("\n")
    assert has_ended(server) and not Path(run.address).parent.exists()
    assert job(run, "0").communicate() == ("None\n", "")
