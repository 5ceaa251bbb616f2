"""Makes a campaign from a workflow: checks the family, cuts the tree and writes the DAG."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from earsearch.campaign.planner import Sizing, write_plan
from earsearch.engines.setup import Setup
from earsearch.engines.trees import EARS
from earsearch.errors import BadInput
from earsearch.formats.units import YEAR, parse_duration
from earsearch.grid.dag import check_path, write_dag
from earsearch.grid.site import load_site
from earsearch.planning.audit import QUICK_ORDER, audit_family
from earsearch.planning.workflow import Workflow, given

HOPELESS_CPU_SECONDS = 1000 * YEAR


class Plan(NamedTuple):
    folder: Path
    jobs: int
    """In the first round."""
    estimated_nodes: float
    estimated_cpu_seconds: float
    estimate_is_lower_bound: bool
    warnings: list[str]
    tree: str = EARS

    @property
    def is_hopeless(self) -> bool:
        return self.estimated_cpu_seconds > HOPELESS_CPU_SECONDS


def make_plan(
    workflow: Workflow,
    out: Path,
    job_options: Mapping[str, Any],
    site_options: Mapping[str, Any],
    name: str | None = None,
) -> Plan:
    """The options have the keys of a workflow file's sections, and override them."""
    search, jobs = workflow.search, {**workflow.jobs, **given(job_options)}
    seconds = parse_duration(jobs.get("job_time", Sizing().job_seconds), "--job-time")
    sizing = Sizing(jobs.get("jobs"), seconds, jobs.get("max_depth"))
    sizing.check()
    overrides = [dict(workflow.site), given(site_options)]
    profiles = [table.pop("profile") for table in overrides if "profile" in table]
    site = load_site(profiles[-1] if profiles else "default", *overrides)
    if site.max_job_hours and seconds > 3600 * site.max_job_hours:
        raise BadInput(f"this site allows a --job-time of at most {site.max_job_hours}h")
    check_path(out)
    keep_graphs = jobs.get("keep_graphs", search.problem.keeps_graphs)
    setup = Setup.choose(search, jobs.get("engine"), keep_graphs, jobs.get("tree"))

    warnings = []
    if search.language:
        audit = audit_family(setup, min(search.max_order, QUICK_ORDER), seconds=5)
        if audit.lost:
            raise BadInput(audit.complaint(search))
        if audit.overruled:
            warnings.append(audit.remark())
    manifest = write_plan(setup, sizing, out, name or out.resolve().name, partial(write_dag, site))

    if manifest.needs:
        warnings.append(
            f"the jobs need {', '.join(manifest.needs)}, which a bare node lacks. `earsearch work` "
            "uses this environment. On a pool, name a container that has it in the site profile, "
            "or a shared Python with --submit 'environment = EARSEARCH_PYTHON=/path/to/python'; "
            "code of your own belongs in the family's file"
        )
    bounded = manifest.estimate_is_lower_bound
    return Plan(
        out,
        manifest.jobs,
        manifest.estimated_nodes,
        manifest.estimated_cpu_seconds,
        bounded,
        warnings,
        manifest.tree,
    )
