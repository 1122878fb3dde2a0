"""Kills, a full disk and damaged files: nothing is lost, and nothing partial passes for a result."""

import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pyarrow.parquet as pq
import pytest

from embodio.config.load import load_study
from embodio.errors import StudyError
from embodio.planning.plan import Plan
from studies import BILL, EXAMPLE, ROOT, Study, command

STAGES = [
    *("ingest_economy", "derive_factors", "compute_intensities", "evaluate_buildings", "draw_buildings"),
    *("trace_paths", "complete_results", "draw_figures", "write_manifest"),
]


def tables(study):
    return {path.name: path.read_bytes() for path in study.folder.glob("results/*.parquet")}


def is_refused(study):
    done = command("verify", "--no-rebuild", folder=study.folder)
    return done.returncode == 1 and "no run has finished" in done.stdout


def kill_in(rule, study, meanwhile=None):
    """Start a run, and kill it with all of its jobs once that rule has begun."""
    arguments = [sys.executable, "-m", "embodio", "run", "--cores", "1"]
    with subprocess.Popen(
        arguments, cwd=study.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, start_new_session=True
    ) as run:
        while not [
            path for path in study.folder.glob("logs/**/*.log") if rule in path.as_posix().partition("/logs/")[2]
        ]:
            assert run.poll() is None, run.stdout.read().decode()
            time.sleep(0.02)
        if meanwhile:
            os.killpg(run.pid, signal.SIGSTOP)
            meanwhile()
        os.killpg(run.pid, signal.SIGKILL)


@pytest.fixture(scope="module")
def resumed(tmp_path_factory):
    """A study that was killed in every stage in turn, and the tables of a run that was not."""
    parent = tmp_path_factory.mktemp("faults")
    study = Study(shutil.copytree(EXAMPLE, parent / "Étude, 研究 1"))
    study.configure(uncertainty={"draws": 100, "price_sigma": 0.1}, paths={"threshold": 0.01, "indicators": ["co2"]})
    expected = tables(Study(shutil.copytree(study.folder, parent / "undisturbed")).run())
    seen = []
    for rule in STAGES:
        second_run = rule == STAGES[1] and (lambda: seen.append(command("run", folder=study.folder)))
        kill_in(rule, study, second_run)
        assert not study.path("results/manifest.json").exists()
        for path in study.folder.rglob("*.parquet"):
            pq.read_table(path)
    assert is_refused(study)
    study.write("results/.tariffs.parquet.1.part", "as a job leaves it when it is killed while writing")
    written = study.path("interim/ingest/example-2020/product_table.parquet").stat().st_mtime_ns
    done = command("run", folder=study.folder)
    assert done.returncode == 0, done.stdout
    assert study.path("interim/ingest/example-2020/product_table.parquet").stat().st_mtime_ns == written
    return study, expected, seen[0]


@pytest.fixture
def finished(resumed, tmp_path):
    return Study(shutil.copytree(resumed[0].folder, tmp_path / "study"))


def test_a_run_killed_in_every_stage_ends_in_the_same_bytes(resumed):
    study, expected, _ = resumed
    assert tables(study) == expected and command("verify", "--no-rebuild", folder=study.folder).returncode == 0


def test_a_second_run_in_the_folder_is_turned_away(resumed):
    assert resumed[2].returncode == 1 and "another run is at work in this folder" in resumed[2].stdout


def test_a_truncated_interim_file_is_named_and_rebuilt(finished, resumed):
    file = finished.path("interim/paths/example-2020/paths.parquet")
    file.write_bytes(file.read_bytes()[:300])
    done = command("run", folder=finished.folder)
    assert done.returncode == 1 and "paths.parquet: it was missing or damaged" in done.stdout
    assert "Traceback" not in done.stdout and is_refused(finished)
    assert command("run", "results/checks.parquet", folder=finished.folder).returncode == 0
    assert tables(finished) == resumed[1]


def test_a_full_disk_is_one_message_and_leaves_no_part_of_a_file(finished, resumed):
    finished.path("results/building_lines.parquet").unlink()
    most = len(resumed[1]["building_lines.parquet"]) - 1

    def limit():  # no file can grow beyond this
        resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))

    done = command("run", "results/building_lines.parquet", folder=finished.folder, preexec_fn=limit)
    assert done.returncode == 1 and "results/building_lines.parquet cannot be read or written" in done.stdout
    assert "Free some space" in done.stdout and "Traceback" not in done.stdout
    assert not list(finished.folder.rglob("*.part")) and is_refused(finished)
    assert command("run", "results/building_lines.parquet", folder=finished.folder).returncode == 0
    assert tables(finished) == resumed[1]


def test_a_job_fails_if_its_file_was_edited_since_the_run_began(study, monkeypatch):
    """Or, were the edit undone, its result would pass for that of the first file."""
    monkeypatch.chdir(study.run().folder)
    plan = Plan(load_study(["config.yaml"]))
    job = plan.guarded(plan.evaluate_buildings(*plan.batches))
    job.run()
    study.replace(BILL, "55000", "56000")
    with pytest.raises(StudyError, match=r"office\.csv: it changed while the study ran"):
        job.run()


def test_a_clusters_job_refuses_a_study_that_changed_while_it_queued(study, monkeypatch):
    monkeypatch.chdir(study.folder)
    inherited = os.environ | {"EMBODIO_PLAN": Plan(load_study(["config.yaml"])).digest()}
    job = ["--snakefile", str(ROOT / "Snakefile"), "--mode", "remote", "--list-rules"]
    assert command(*job, folder=study.folder, program="snakemake", env=inherited).returncode == 0
    done = command(*job, folder=study.office(floor_area_m2=600).folder, program="snakemake", env=inherited)
    assert done.returncode == 1 and "changed while the study ran" in done.stdout
