"""A study folder for tests: edit its files, run it, and read its results."""

import contextlib
import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml
from packaging.version import Version

from embodio.config.load import load_study
from embodio.errors import StudyError
from embodio.planning.plan import Plan
from job_cache import JOBS

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "tests" / "example"
RELEASES = sorted((ROOT / "tests" / "releases").glob("*.zip"), key=lambda path: Version(path.stem))
BILL = "raw/office.csv"


def command(*arguments, folder, program="embodio", python=sys.executable, **options):
    return subprocess.run(
        [python, "-m", program, *arguments],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        **options,
    )


class Study:
    def __init__(self, folder):
        self.folder = Path(folder)

    @classmethod
    def new(cls, folder, **config):
        (Path(folder) / "config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")
        return cls(folder)

    def path(self, name):
        """A bare name is a file of the example's economy."""
        return self.folder / (name if "/" in name or name == "config.yaml" else f"raw/example-2020/{name}")

    def write(self, name, *lines):
        self.path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return self.path(name).relative_to(self.folder).as_posix()

    def append(self, name, *lines):
        return self.write(name, *self.path(name).read_text(encoding="utf-8").splitlines(), *lines)

    def replace(self, name, old, new):
        text = self.path(name).read_text(encoding="utf-8")
        assert old in text
        self.path(name).write_text(text.replace(old, new, 1), encoding="utf-8")

    @contextlib.contextmanager
    def frame(self, name):
        """Edit a CSV file in place, indexed by its first column."""
        frame = pd.read_csv(self.path(name), dtype={"code": str, "product": str})
        frame = frame.set_index(frame.columns[0])
        frame = frame.astype(dict.fromkeys(frame.select_dtypes("number"), float))
        yield frame
        frame.to_csv(self.path(name))

    @contextlib.contextmanager
    def balanced_table(self):
        """Edit the example's table; exports then take up each row's difference."""
        with self.frame("io_table.csv") as table:
            yield table
            use = table.drop(columns=["name", "exports", "imports", "output"], errors="ignore").sum(axis=1)
            table["exports"] = table["output"] + table.get("imports", 0) - use

    def configure(self, *key, **values):
        """Set keys under `key`. None removes one."""
        config = yaml.safe_load(self.path("config.yaml").read_text(encoding="utf-8"))
        section = config
        for part in key:
            section = section[part]
        section.update(values)
        for name in [name for name, value in values.items() if value is None]:
            del section[name]
        self.path("config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")
        return self

    def economy(self, **values):
        return self.configure("economies", "example-2020", **values)

    def office(self, **values):
        return self.configure("buildings", "office", **values)

    def run(self, report=False, then=()):
        """The workflow's jobs in order, in this process, which is much quicker than Snakemake.

        The report tables, and `then` the steps after them, take most of the time, and run only on request.
        """
        with contextlib.chdir(self.folder):
            plan = Plan(load_study(["config.yaml"]))
            for job in plan.jobs(["write_tables", *then] if report else then):
                JOBS.run(job, plan)
        return self

    def refusal(self):
        with pytest.raises(StudyError) as caught:
            self.run()
        return str(caught.value)

    def result(self, table, **where):
        rows = pd.read_parquet(self.folder / "results" / f"{table}.parquet")
        for column, value in where.items():
            rows = rows[rows[column] == value]
        return rows

    def one(self, table, column, **where):
        (value,) = self.result(table, **where)[column]
        return value

    def sum(self, table, column, **where):
        rows = self.result(table, **where)
        assert len(rows), f"no rows for {where}"
        return rows[column].sum()

    def burden(self, sector, indicator="energy", **where):
        """A sector's direct burden in TJ or kt."""
        return self.result("direct_burdens", sector=sector, indicator=indicator, **where)["value"].sum() / 1e6

    def intensity(self, sector, column="total", boundary="global", indicator="energy", **where):
        return self.one("sector_intensities", column, sector=sector, boundary=boundary, indicator=indicator, **where)

    def warnings(self, check):
        return " ".join(self.result("checks", check=check, status="warn")["detail"])


def stored_study(archive, folder):
    shutil.unpack_archive(archive, folder)
    return Study(folder)


def assert_has_rows(found, expected, tolerance=1e-9):
    """Every expected row is there once, with the same figures."""
    figures = list(expected.select_dtypes("float"))
    keys = [column for column in expected if column not in figures]
    matched = expected[keys].merge(found, how="left", validate="one_to_one")
    pd.testing.assert_frame_equal(
        matched[figures], expected[figures].reset_index(drop=True), rtol=tolerance, atol=1e-13
    )


def write_manifest(results):
    """As much of one as a reader needs."""
    hashes = {
        path.name: {"sha256": hashlib.sha256(path.read_bytes()).hexdigest()} for path in results.glob("*.parquet")
    }
    manifest = {"format_version": 1, "results": hashes}
    manifest |= {key: {} for key in ("embodio", "configured_by", "configuration_files", "configuration", "inputs")}
    (results / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")
