import os
import sys
from functools import cache
from pathlib import Path

from snakemake.io import IOFile


def use_this_interpreter_and_checkout():
    """Jobs must run the Python of this process, activated or not, and in a clone the code beside the rules."""
    prepend("PATH", os.path.dirname(sys.executable))
    source = Path(str(workflow.current_basedir)).parent
    if (source / "embodio").is_dir():
        sys.path.insert(0, str(source))
        prepend("PYTHONPATH", str(source))


def prepend(variable, folder):
    os.environ[variable] = os.pathsep.join(filter(None, [folder, os.environ.get(variable)]))


use_this_interpreter_and_checkout()

from embodio import console, paths, warm_start
from embodio.batches import batch_folders, beside_index, is_index, is_split, portfolio_index
from embodio.config.load import load_study
from embodio.errors import StudyError
from embodio.planning.files import result_files, stage_files, tables_in
from embodio.planning.first_plan import hold_to_first_plan
from embodio.planning.hashes import code_hash
from embodio.planning.plan import Plan
from embodio.planning.repeats import avoid_repeats
from embodio.schemas import ECONOMY_STAGES, LATER_STAGES

IS_MAIN = workflow.modifier.is_main_snakefile()


def planned_study():
    """Not `configfile:`, whose YAML reads the code 010 as 8 and lets a repeated key pass."""
    settings = workflow.config_settings
    files, keys = [os.path.relpath(file) for file in settings.configfiles], settings.config
    if not IS_MAIN:
        files, keys = [] if "economies" in config else ["config.yaml"], config
    elif not files or (Path("config.yaml").exists() and not settings.replace_workflow_config):
        files.insert(0, "config.yaml")
    try:
        plan = Plan(load_study(files, keys), list(dict.fromkeys(files)), dict(keys))
        hold_to_first_plan(plan.digest(), workflow.is_main_process)
        return plan
    except StudyError as error:
        if not workflow.is_main_process:
            console.leave_for_the_end(str(error))
        # Snakemake puts a traceback under any exception raised here. Nothing is locked or written yet.
        console.say(f"Error: {error}", sys.stderr)
        os._exit(1)


@cache
def force_unless_split(index):
    """While a checkpoint's output is missing, Snakemake takes whatever was once made from it to be up to date."""
    if workflow.is_main_process and not is_split(index):
        workflow.dag.forcefiles.add(index)


@cache
def force_unrecorded():
    """Snakemake takes a file that it has no record of to be up to date, whatever settings it was made with."""
    if workflow.is_main_process:
        made = map(Path.as_posix, [*paths.INTERIM.rglob("*.*"), *paths.RESULTS.glob("*")])
        workflow.dag.forcefiles.update(file for file in made if workflow.persistence.metadata(IOFile(file)) is None)


def speed_up_local_run():
    if not getattr(workflow, "local_exec", False):
        return
    # Under its limit on submissions, Snakemake wakes once more a second for each job that has ended.
    if getattr(workflow, "scheduler", None):
        workflow.scheduler.job_rate_limiter = None
    if not workflow.deployment_settings.deployment_method:  # or jobs have a Python of their own
        warm_start.start("embodio.jobs")


PLAN = planned_study()
ENVIRONMENT = "../envs/embodio.yaml"
# Through a pipe, since a batch's settings can be longer than an argument may be.
RUN_JOB = "printf %s {params.job:q} | python -P -m embodio.jobs 2> {log:q}"
ALL_RESULTS = result_files(*ECONOMY_STAGES, "buildings", *LATER_STAGES)
SLUG = "[a-z0-9_-]+"
SCENARIOS = "|".join(PLAN.scenarios) or "(?!)"


class Step:
    """What a rule asks of the plan, as functions of its wildcards."""

    def __init__(self, planned):
        self.task = lambda wildcards, planned=cache(planned): planned(**dict(wildcards.items()))

    def input(self, wildcards):
        force_unrecorded()
        task = self.task(wildcards)
        for portfolio in PLAN.portfolios:
            if portfolio_index(portfolio) in task.buildings:
                force_unless_split(portfolio_index(portfolio))
                checkpoints.split_portfolio.get(portfolio=portfolio)
        indexes = [file for source in task.buildings if is_index(source) for file in (source, *beside_index(source))]
        raw = [str(paths.locate(file)) for file in task.raw]
        return [*raw, *task.tables, *indexes, *tables_in(batch_folders(task.buildings), "buildings")]

    def job(self, wildcards):
        return PLAN.guarded(self.task(wildcards)).to_json()

    def hashes(self, wildcards):
        task = self.task(wildcards)
        return f"code {code_hash(task.job.stage)}, raw files {PLAN.content_hash(task.raw)}"

    def threads(self, wildcards):
        task = self.task(wildcards)
        return max(task.job.threads, task.demand.processes)

    def memory(self, wildcards, attempt):
        return self.task(wildcards).demand.memory_mb(attempt)

    def minutes(self, wildcards, attempt):
        return self.task(wildcards).demand.minutes(attempt)


wildcard_constraints:
    economy=SLUG,
    batch=SLUG,
    portfolio=SLUG,
    comparison=SLUG,
    digest="[0-9a-f]+",
    first="[0-9]+",
    last="[0-9]+",
