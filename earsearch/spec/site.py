"""Site profiles: what one pool or cluster wants to be told about each job."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from earsearch.errors import BadInput, unknown
from earsearch.formats.resources import data_folder
from earsearch.formats.tomlfile import check_table, read_toml


class Site(NamedTuple):
    memory_mb: int
    disk_mb: int
    retries: int
    retry_delay_seconds: int
    releases: int
    release_delay_seconds: int
    false_starts: int
    max_idle: int
    max_job_hours: int
    min_job_minutes: int
    max_output_mb: int
    quota_gb: int
    cores: int
    project: str
    duration_category: str
    container: str
    requirements: str
    account: str
    partition: str
    qos: str
    submit: list[str]
    sbatch: list[str]


_LISTS = ("submit", "sbatch")
SITE_KEYS: dict[str, type] = {
    **dict.fromkeys(Site._fields[:13], int),
    **dict.fromkeys(Site._fields[13:20], str),
    **dict.fromkeys(_LISTS, list),
}
_RANGES = {
    "memory_mb": (1, 10**6),
    "disk_mb": (1, 10**7),
    "cores": (1, 4096),
    "retries": (0, 20),
    "releases": (0, 50),
    "false_starts": (1, 100),
    "max_output_mb": (10, 10**6),
}
_RESERVED = re.compile(
    r"\s*(queue\b|(executable|arguments|log|error|initialdir|universe|requirements"
    r"|transfer_(input|output)_files|transfer_output_remaps)\s*=)",
    re.IGNORECASE,
)
_RESERVED_FOR_SLURM = r"--(array|chdir|dependency|error|job-name|open-mode|output|requeue|wrap)\b"


def load_site(profile: str, *overrides: Mapping[str, Any]) -> Site:
    """A shipped profile by name, or a TOML file. Both say only how they differ from ``default``."""
    shipped = {path.stem: path for path in (data_folder("condor") / "sites").glob("*.toml")}
    if profile.lower() in shipped and not (profile not in shipped and Path(profile).is_file()):
        profile = profile.lower()
    if profile not in shipped and not (profile.endswith(".toml") or Path(profile).is_file()):
        raise unknown("site", profile, shipped)
    settings: dict[str, Any] = {key: [] for key in _LISTS}
    paths = dict.fromkeys([shipped["default"], shipped.get(profile, Path(profile))])
    tables = [check_table(read_toml(path), SITE_KEYS, str(path)) for path in paths]
    for table in (*tables, *overrides):
        lists = {key: [*settings[key], *table.get(key, [])] for key in _LISTS}
        settings = {**settings, **table, **lists}
    site = Site(**settings)
    _check(site)
    return site


def _check(site: Site) -> None:
    for key, value in site._asdict().items():
        least, most = _RANGES.get(key, (0, 10**6))
        if isinstance(value, int) and not least <= value <= most:
            raise BadInput(f"the site's {key} must be from {least} to {most}, not {value}")
        for text in value if isinstance(value, list) else [str(value)]:
            if not text.isprintable() or text.rstrip().endswith("\\"):
                raise BadInput(f"the site's {key} must be one line of text, not {text!r}")
    for key in ("project", "duration_category", "container"):
        if re.search(r"\$\$|\\", getattr(site, key)):
            raise BadInput(f"the {key} has $$ or a backslash, which HTCondor would interpret")
    for line in site.submit:
        if _RESERVED.match(line):
            raise BadInput(
                f"the submit line {line!r} would replace one that the campaign relies on"
                + "; use the site's key `requirements`" * ("requirements" in line.lower())
            )
        if not re.match(r"\s*\+?[\w.]+\s*=", line):
            raise BadInput(f"a submit line has the form `name = value`, not {line!r}")
    for key in ("account", "partition", "qos"):
        if not re.fullmatch(r"[\w.,:@+-]*", getattr(site, key)):
            raise BadInput(f"the site's {key} must be a plain name, not {getattr(site, key)!r}")
    for option in site.sbatch:
        if re.match(_RESERVED_FOR_SLURM, option):
            raise BadInput(f"the option {option!r} would replace one that the campaign relies on")
        if not re.fullmatch(r"--[a-z-]+(=[^\s\"'#\\]+)?", option):
            raise BadInput(f"an option of sbatch has the form --name=value, not {option!r}")
