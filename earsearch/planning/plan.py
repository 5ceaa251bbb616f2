"""Makes a campaign from a workflow: checks the family, cuts the tree and writes the DAG."""

from __future__ import annotations

import math
import shlex
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from warnings import catch_warnings

from earsearch.campaign.manifest import Manifest
from earsearch.campaign.planner import write_plan
from earsearch.campaign.sizing import Output, Sizing
from earsearch.compiler.caps import with_caps
from earsearch.compiler.compile import compile_search
from earsearch.compiler.explanation import explain
from earsearch.compiler.specialists import specialist_advice
from earsearch.engines.trees import EARS, FILE
from earsearch.errors import BadInput
from earsearch.formats.units import format_duration, parse_duration
from earsearch.formats.values import optional_number
from earsearch.grid.dag import check_path, write_scripts
from earsearch.planning.audit import QUICK_ORDER, audit_family
from earsearch.planning.generators import needs_of_generator
from earsearch.planning.portability import too_new_for_nodes
from earsearch.questions.question import HOW_TO_SPLIT
from earsearch.spec.site import Site, load_site
from earsearch.spec.spec import Spec, given
from earsearch.traversal.estimate import HOPELESS_CPU_SECONDS
from earsearch.traversal.parallel import count_workers

MANY_JOBS = 100
CAP_SECONDS = 300


class Plan(NamedTuple):
    folder: Path
    jobs: int
    """In the first round."""
    estimated_nodes: float
    estimated_cpu_seconds: float
    estimate_is_lower_bound: bool
    warnings: list[str]
    tree: str = EARS.name
    estimated_result_bytes: float | None = None
    """None unless graphs are kept, like the next."""
    estimated_database_bytes: float | None = None
    method: Sequence[str] = ()
    """What each part of the condition does."""
    advice: Sequence[str] = ()
    """A far quicker way, if we know one."""

    @property
    def is_hopeless(self) -> bool:
        return self.estimated_cpu_seconds > HOPELESS_CPU_SECONDS


def make_plan(
    spec: Spec, out: Path, site_options: Mapping[str, Any], name: str | None = None
) -> Plan:
    """The options have the keys of a site profile, and override a workflow's."""
    jobs = spec.jobs
    seconds = parse_duration(jobs.get("job_time", Sizing().job_seconds), "--job-time")
    sizing = Sizing(
        optional_number(jobs.get("jobs"), "--jobs"),
        seconds,
        optional_number(jobs.get("max_depth"), "--max-depth"),
    )
    sizing.check()
    overrides = [dict(spec.site), given(site_options)]
    profiles = [table.pop("profile") for table in overrides if "profile" in table]
    site = load_site(profiles[-1] if profiles else "default", *overrides)
    if site.max_job_hours and seconds > 3600 * site.max_job_hours:
        raise BadInput(f"this site allows a --job-time of at most {site.max_job_hours}h")
    quota = site.quota_gb * 1e9 or math.inf
    limit = min(site.max_output_mb, max(10, site.disk_mb // 2))
    sizing = sizing._replace(max_output_bytes=limit * 10**6, quota_bytes=quota)
    if spec.search.question.distinct:
        raise BadInput(
            "--distinct compares all graphs in one machine's memory, so it goes with run or check, "
            f"and not with a campaign. {HOW_TO_SPLIT}"
        )
    check_path(out)
    if spec.first:
        raise BadInput("a campaign searches all of its range, so `first` goes with run or check")
    question = spec.search.question
    are_wanted = spec.search.problem.keeps_graphs or spec.search.path or question.compares
    lists_graphs = (are_wanted and not question.has_table) or question.objective
    program = compile_search(spec, bool(jobs.get("keep_graphs", lists_graphs)))
    search = program.search

    warnings = too_new_for_nodes(program)
    if search.source and search.source.command:
        warnings += needs_of_generator(search.source)
    if search.language and not search.source:
        audit = audit_family(program, min(search.max_order, QUICK_ORDER), seconds=5)
        if audit.lost:
            raise BadInput(audit.complaint(search))
        if audit.overruled:
            warnings.append(audit.remark())
        warnings += audit.seen.doubts(f" on up to {audit.order} vertices")
    name = name or out.resolve().name
    with catch_warnings(record=True, action="always") as raised:
        program = with_caps(program, count_workers(None), seconds=CAP_SECONDS)
        manifest, output = write_plan(program, sizing, out, name, partial(write_scripts, site))
    warnings += (str(one.message) for one in raised)
    warnings += _about_tiny_jobs(manifest, site, sizing, output)

    if manifest.needs:
        warnings.append(
            f"the jobs need {', '.join(manifest.needs)}, which a bare node lacks. `earsearch work` "
            "uses this environment. On a pool, name a container that has it in the site profile, "
            "or a shared Python with --submit 'environment = EARSEARCH_PYTHON=/path/to/python'; "
            "code of your own belongs in the family's file"
        )
    has_size = manifest.keep_graphs and not search.question.objective
    bounded = manifest.estimate_is_lower_bound
    return Plan(
        out,
        manifest.jobs,
        manifest.estimated_nodes,
        manifest.estimated_cpu_seconds,
        bounded,
        warnings,
        manifest.tree,
        output.results if has_size else None,
        output.database if has_size else None,
        explain(spec.search, program),
        specialist_advice(spec.search, program, f"earsearch-plan --out {shlex.quote(f'{out}-2')}"),
    )


def _about_tiny_jobs(manifest: Manifest, site: Site, sizing: Sizing, output: Output) -> list[str]:
    """Starting a job costs a site far more than a second of its work."""
    cpu, wanted = manifest.estimated_cpu_seconds, 60 * site.min_job_minutes
    each = min(cpu / manifest.jobs, manifest.job_seconds)
    if each >= 0.9 * wanted or max(manifest.jobs, cpu / manifest.job_seconds) <= MANY_JOBS:
        return []
    fitting = sizing._replace(jobs=None, job_seconds=max(2 * wanted, 3600)).count_jobs(cpu, output)
    if cpu < wanted:
        remedy = "The whole search is shorter than that, so use `earsearch run` on your own machine"
    elif manifest.tree == FILE.name and sizing.jobs != manifest.jobs:
        remedy = "The size of the files keeps them short, so try `earsearch run` first"
    elif manifest.job_seconds < wanted:
        remedy = f"Plan with --job-time 1h --jobs {fitting}"
    elif fitting < manifest.jobs:
        remedy = f"Plan with --jobs {fitting}"
    else:
        remedy = "Their output keeps them short; --no-keep-graphs would not"
    return [
        f"each job has about {format_duration(each)} of work, and the site asks for at least "
        f"{site.min_job_minutes} min. {remedy}"
    ]
