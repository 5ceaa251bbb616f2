"""A campaign's manifest: what is searched, by which rule, and within which bounds."""

from __future__ import annotations

import json
import os
import re
from typing import Any, NamedTuple

from earsearch.campaign.folder import MANIFEST, NODE, Folder
from earsearch.campaign.sealed import Damaged, digest, digest_of, seal, unseal
from earsearch.compiler.pruning import pruned
from earsearch.engines.caps import EdgeCaps
from earsearch.engines.family import Family
from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.engines.protocol import Engine
from earsearch.engines.prune import Prune
from earsearch.engines.trees import EARS, FILE, GENERATOR, TREES
from earsearch.errors import BadInput, EarsearchError
from earsearch.searches.search import Search

FORMAT = 2
"""A plan without prunes, a question or a source is also of format 1, and says so."""
SHIPPED_KERNEL, SHIPPED_C_FAMILY = "libearsearch.so", "family.so"
SHIPPED_GENERATOR = "generator"
HELPERS = "helpers.json"
"""Within `NODE`. A node gets its files in one flat folder, so the helpers travel as one."""


class Manifest(NamedTuple):
    id: str
    name: str
    created: float
    version: str
    """Of the earsearch that made the plan."""
    search: Search
    engine: str
    rule: str
    family_digest: str
    """Of the source of a user's family."""
    keep_graphs: bool
    job_seconds: float
    max_depth: int | None
    jobs: int
    """How many the first round has."""
    estimated_nodes: float
    estimated_cpu_seconds: float
    estimate_is_lower_bound: bool
    needs: list[str]
    """Packages that a node must have."""
    tree: str = EARS.name
    max_output_bytes: int | None = None
    """Of one job's result."""
    helpers_digest: str = ""
    """Of `HELPERS`, if the family has any."""
    edge_caps: EdgeCaps | None = None
    plain: bool = False
    """The rule says so too."""
    spelt: Search | None = None
    """The search without the constraints that were derived for it, if there are any."""
    prunes: tuple[Prune, ...] | None = None
    """None up to earsearch 0.3.0, which derived them whenever it opened the kernel."""
    tests: tuple[str, ...] = ()
    """Those that the family defines. They are stored if the prunes are."""
    source_digest: str = ""
    """Of the generator's program, or of the graphs in the files."""

    @property
    def fingerprint(self) -> str:
        """Results fit together only if they agree on this."""
        search = self.search.to_json()
        parts = [self.engine, self.rule, search, self.family_digest, self.keep_graphs]
        facts = [prune[:2] for prune in self.prunes or ()]
        later = self.helpers_digest, self.edge_caps, facts, self.source_digest
        return digest_of([*parts, *filter(None, later)])

    @property
    def shipped_family(self) -> str:
        """The name of a user's file within `NODE`."""
        return "family" + self.search.language

    def write(self, folder: Folder) -> None:
        # An older earsearch would reject every result, or give a name another meaning.
        number = FORMAT if self.prunes or any(self.search.question) or self.search.source else 1
        content = {"format": number, **self._asdict(), "search": self.search.to_json()}
        content["own_names"] = self.search.question.own_names
        content["ladder"] = content.pop("edge_caps")
        content["spelt"] = self.spelt and self.spelt.to_json()
        folder.write(MANIFEST, seal({**content, "fingerprint": self.fingerprint}, indent=2))

    @classmethod
    def read(cls, folder: Folder) -> Manifest:
        if not os.path.isdir(folder.root):
            raise BadInput(f"there is no folder {folder.root}")
        if not os.path.exists(folder / MANIFEST):
            raise BadInput(
                f"{folder.root} is no campaign: it has no {MANIFEST}. Make one with earsearch-plan"
            )
        try:
            content, _ = unseal(folder / MANIFEST)
        except Damaged as damage:
            raise BadInput(f"{folder / MANIFEST} {damage}; restore it, or plan anew") from None
        if content["format"] not in range(1, FORMAT + 1):
            raise BadInput(f"{folder.root} was planned by a newer earsearch; upgrade to open it")
        content = {**cls._field_defaults, **content, "edge_caps": content.get("ladder")}
        fields: dict[str, Any] = {name: content[name] for name in cls._fields}
        fields["edge_caps"] = fields["edge_caps"] and EdgeCaps(*map(tuple, fields["edge_caps"]))
        fields["spelt"] = fields["spelt"] and _read_search(fields["spelt"], content)
        fields["tests"] = tuple(fields["tests"])
        if fields["prunes"] is not None:
            fields["prunes"] = tuple(Prune(*prune) for prune in fields["prunes"])
        return cls(**{**fields, "search": _read_search(content["search"], content)})

    def program(self, node: str, installed: bool = False) -> Program:
        """With the files in ``node``, or with the installed kernel. It refuses a changed file."""
        search, family = self.search, Family(tests=self.tests)
        if search.language:
            search = search.with_path(os.path.join(node, self.shipped_family))
            source = _read_planned(node, self.shipped_family, self.family_digest).decode()
            compiled = "" if installed else os.path.join(node, SHIPPED_C_FAMILY)
            family = family._replace(source=source, compiled=compiled)
        if self.helpers_digest:
            helpers = json.loads(_read_planned(node, HELPERS, self.helpers_digest))
            family = family._replace(helpers=tuple(helpers.items()))
        tree = {**TREES, FILE.name: FILE, GENERATOR.name: GENERATOR}[self.tree]
        number = re.search(r"-(\d+)$", self.rule)
        program = Program(
            *(search, tree, self.keep_graphs, self.engine, family, self.prunes or ()),
            caps=self.edge_caps,
            rule=int(number[1]) if number and int(number[1]) in tree.rules else 0,
            plain=self.plain,
            spelt=(self.spelt or search).with_path(search.path),
            library="" if installed else os.path.join(node, SHIPPED_KERNEL),
        )
        if tree == GENERATOR:
            _read_planned(node, SHIPPED_GENERATOR, self.source_digest, "generator")
            copy = os.path.abspath(os.path.join(node, SHIPPED_GENERATOR))
            program = program._replace(generator=copy)
        if self.prunes is None:
            return pruned(program._replace(family=family.with_tests(search)), solves=False)
        return program

    def open_engine(self, node: str, installed: bool = False, **changes: Any) -> Engine:
        """This runs a user's family. It refuses an engine other than the plan's. ``changes`` are to
        the program."""
        engine = open_engine(self.program(node, installed)._replace(**changes))
        if engine.rule != self.rule:
            raise EarsearchError(
                f"the plan follows the rule {self.rule!r}, but this engine follows {engine.rule!r}"
            )
        return engine


def _read_search(data: dict[str, Any], content: dict[str, Any]) -> Search:
    """Up to earsearch 0.3.0, every name that was not reserved was a function of the family."""
    search, own_names = Search.from_json(data), content.get("own_names")
    if own_names is None and search.question.texts:
        from earsearch.expressions.definitions import is_reserved
        from earsearch.expressions.syntax import Text

        names = (name for text in search.question.texts for name in Text(text).names)
        own_names = dict.fromkeys(name for name in names if not is_reserved(name))
    return search._replace(question=search.question._replace(own_names=tuple(own_names or ())))


def pack_helpers(program: Program) -> bytes:
    return json.dumps(dict(program.family.helpers), indent=0).encode()


def _read_planned(node: str, name: str, planned: str, what: str = "family") -> bytes:
    with open(os.path.join(node, name), "rb") as file:
        data = file.read()
    if digest(data) != planned:
        raise EarsearchError(f"{NODE}/{name} is not the {what} that was planned")
    return data
