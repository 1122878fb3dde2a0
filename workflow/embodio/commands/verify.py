"""`embodio verify`: are these results the ones that this study gives?"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from embodio.commands.diff import Verdict, other_circumstances, reported
from embodio.commands.differences import compare_results, differing_keys
from embodio.config.downloads import sha256_of
from embodio.config.files import example_register
from embodio.config.load import load_study
from embodio.errors import StudyError, listing
from embodio.paths import INTERIM, MANIFEST, PRESET_PREFIX, RESULTS, bundle, locate, table_file
from embodio.provenance import input_files
from embodio.report.manifest import is_result, read_manifest, software, this_release

_EXPORTS = RESULTS / "lcax"


def verify_study(tolerance: float, rebuild: bool, output: Path | None, options: list[str]) -> Verdict:
    manifest = read_manifest(RESULTS)
    problems = faults_of(manifest)
    lines = problems or [
        f"All {len(manifest['inputs'])} inputs and {len(manifest['results'])} results fit the manifest."
    ]
    if not rebuild:
        return Verdict(lines, not problems)
    lines = [*lines, *other_circumstances(manifest, software())]
    INTERIM.mkdir(exist_ok=True)
    # Inside the study, where a cluster's nodes can reach it.
    with tempfile.TemporaryDirectory(prefix="verify-", dir=INTERIM) as scratch:
        try:
            # Another release may word its checks otherwise.
            left_out = [] if manifest["embodio"] == this_release() else ["checks"]
            found = compare_results(RESULTS, _rebuilt(manifest, Path(scratch), options), tolerance, left_out)
        except StudyError as error:
            return Verdict([*lines, str(error)], False)
    agrees = not (problems or found.figures or found.losses)
    last = "The study reproduces its results." if agrees else "The results are not verified."
    return Verdict([*lines, *reported(found, tolerance, output), last], agrees)


def faults_of(manifest: dict[str, Any]) -> list[str]:
    """Each file and key that is not as the manifest has it."""
    faults = []
    for name, about in manifest["results"].items():
        if not (path := RESULTS / name).is_file():
            faults.append(f"{path} is missing.")
        elif sha256_of(path) != about["sha256"]:
            faults.append(f"{path} has changed since the run.")
    covered = {MANIFEST, *(RESULTS / name for name in manifest["results"])}
    strays = [path for path in sorted(RESULTS.rglob("*")) if is_result(path) and path not in covered]
    faults += [
        f"{path} is not in the manifest: this run did not write it." for path in strays if path.parent != _EXPORTS
    ]

    same_release = manifest["embodio"] == this_release()
    fetched = {*example_register(), *(download["path"] for download in manifest["configuration"]["downloads"])}
    absent = False
    for file, about in manifest["inputs"].items():
        if file.startswith(PRESET_PREFIX) and not same_release:
            continue  # what a later release's presets change shows in the figures
        if locate(file).is_file():
            faults += [f"{file} has changed since the run."] if sha256_of(locate(file)) != about["sha256"] else []
        elif file not in fetched:
            absent = True
            faults.append(f"{file} is missing. {about['how_to_get'] or ''}".strip())
    return faults if absent else [*faults, *_changed_keys(manifest, same_release)]


def _changed_keys(manifest: dict[str, Any], same_release: bool) -> list[str]:
    try:
        now = load_study(manifest["configured_by"]["files"], manifest["configured_by"]["keys"]).model_dump(mode="json")
    except StudyError as error:
        return [str(error)]
    if not same_release:  # it fills in other keys and defaults
        hashes = manifest["configuration_files"].items()
        return [f"{file} has changed since the run." for file, was in hashes if sha256_of(Path(file)) != was]
    keys = list(differing_keys(manifest["configuration"], now))
    if not keys and list(manifest["configuration"]["sources"]) != list(now["sources"]):
        keys = ["the order of sources"]
    return [f"The configuration has changed since the run: {listing(keys)}."] if keys else []


def _rebuilt(manifest: dict[str, Any], scratch: Path, options: list[str]) -> Path:
    """Run the study afresh among links to its inputs, as far as the Parquet results."""
    how = manifest["configured_by"]
    study = load_study(how["files"], how["keys"])
    files = [Path(file) for file in input_files(study) if not file.startswith(PRESET_PREFIX)]
    folder = scratch.joinpath(*["study"] * (1 + max([0, *(file.parts.count("..") for file in files)])))
    folder.mkdir(parents=True)
    for file in (file for file in files if file.exists() and not (folder / file).exists()):
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).symlink_to(file.resolve())
    layers = [
        shutil.copyfile(file, folder / f"{number}.yaml").name for number, file in enumerate(map(Path, how["files"]))
    ]
    (folder / "keys.yaml").write_text(json.dumps(how["keys"]), encoding="utf-8")
    command = [sys.executable, "-m", "snakemake", table_file(RESULTS, "checks"), "--snakefile", bundle() / "Snakefile"]
    command += ["--configfiles", *layers, *(["keys.yaml"] if how["keys"] else []), *options]
    done = subprocess.run(
        list(map(str, command)), cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
    )
    if done.returncode:
        said = done.stdout.decode(errors="replace")
        ours = re.findall("^Error: (.*)", said, re.MULTILINE)
        raise StudyError(f"The rebuild failed. {' '.join(ours) or said[-2000:]}")
    return folder / RESULTS
