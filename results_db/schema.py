"""The tables. A change here needs a migration in `migrations/versions`."""

from __future__ import annotations

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Integer,
    MetaData,
    Table,
    Text,
)

VERSION_TABLE = "earsearch_version"
metadata = MetaData()


def _campaign_id() -> Column[str]:
    return Column("campaign_id", Text, ForeignKey("campaigns.id"), primary_key=True)


campaigns = Table(
    "campaigns",
    metadata,
    Column("id", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("search", Text, nullable=False),
    Column("engine", Text, nullable=False),
    Column("fingerprint", Text, nullable=False),
    Column("created", Double, nullable=False),
    Column("complete", Boolean, nullable=False),
    Column("rounds", Integer, nullable=False),
    Column("visited", BigInteger, nullable=False),
    Column("solutions", BigInteger, nullable=False),
    Column("checked", BigInteger),
    Column("cpu_seconds", Double, nullable=False),
    Column("wasted_cpu_seconds", Double, nullable=False),
)

jobs = Table(
    "jobs",
    metadata,
    _campaign_id(),
    Column("job", Integer, primary_key=True),
    Column("round", Integer, nullable=False),
    Column("state", Text, nullable=False),
    Column("checksum", Text),
    Column("visited", BigInteger),
    Column("unfinished", Integer),
    Column("cpu_seconds", Double),
)

attempts = Table(
    "attempts",
    metadata,
    _campaign_id(),
    Column("job", Integer, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("resubmission_cause", Text),
    Column("outcome", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("host", Text),
    Column("started", Double),
    Column("finished", Double),
    Column("cpu_seconds", Double),
    Column("memory_mb", Double),
)

counts = Table(
    "counts",
    metadata,
    _campaign_id(),
    Column("vertices", Integer, primary_key=True),
    Column("edges", Integer, primary_key=True),
    Column("graphs", BigInteger, nullable=False),
)

tallies = Table(
    "tallies",
    metadata,
    _campaign_id(),
    Column("vertices", Integer, primary_key=True),
    Column("cell", Text, primary_key=True),  # the values, as a list in JSON
    Column("graphs", BigInteger, nullable=False),
    Column("example", Text, nullable=False),
)

extremes = Table(
    "extremes",
    metadata,
    _campaign_id(),
    Column("vertices", Integer, primary_key=True),
    Column("value", Text, nullable=False),
    Column("graphs", BigInteger, nullable=False),
)

# A table of its own, so that `extremes` keeps one row for each order.
extremes_per = Table(
    "extremes_per",
    metadata,
    _campaign_id(),
    Column("vertices", Integer, primary_key=True),
    Column("per", Text, primary_key=True),  # the values, as a list in JSON
    Column("value", Text, nullable=False),
    Column("graphs", BigInteger, nullable=False),
)

sums = Table(
    "sums",
    metadata,
    _campaign_id(),
    Column("vertices", Integer, primary_key=True),
    Column("number", Integer, primary_key=True),  # of the `--sum`, from 0
    Column("value", Text, nullable=False),
)

solutions = Table(
    "solutions",
    metadata,
    _campaign_id(),
    Column("job", Integer, primary_key=True),
    Column("number", BigInteger, primary_key=True),
    Column("graph6", Text, nullable=False),
    Column("partner_graph6", Text),
    Column("vertices", Integer, nullable=False),
    Column("edges", Integer, nullable=False),
    Column("degrees", Text, nullable=False),
    Column("regular", Boolean, nullable=False),
    Column("group_order", Text),  # in decimal, since it can pass any integer type
)
