"""Opens a database for one writer at a time, and keeps its password out of every message."""

from __future__ import annotations

import getpass
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, create_engine, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from results_db import schema

_POSTGRES_LOCK = 0x65617273
_NOT_PERMITTED = "42501"


class DatabaseError(Exception):
    """The database cannot be used now. The message is written for the user."""


class BadAddress(DatabaseError):
    """The URL is of no use."""


def sqlite_url(path: str | Path) -> URL:
    return URL.create("sqlite", database=str(path))


def parse_url(address: str) -> URL:
    """A SQLite or Postgres URL, or the path of a SQLite file. Errors never quote the address."""
    forms = "give postgresql://USER:PASSWORD@HOST/NAME, sqlite:///FILE or a path such as ./FILE"
    if _is_file_name(address):
        return sqlite_url(address)
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        raise BadAddress(f"the database URL cannot be read; {forms}") from None
    if url.get_backend_name() == "sqlite":
        return sqlite_url(url.database or ":memory:")
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise BadAddress(f"only SQLite and Postgres are supported; {forms}")
    if address.count("@") > 1:
        raise BadAddress("the database URL has more than one @; write one in a password as %40")
    return url.set(drivername="postgresql+psycopg")


def _is_file_name(address: str) -> bool:
    """A server's address in another spelling must not become a file with a password for a name."""
    if "://" in address or re.search(r"(^|[\s;?&])password\s*=|^[^/]*:[^/]*@", address, re.I):
        return False
    if re.search(r"^\.{0,2}/|\.(db|sqlite3?)$", address, re.I):
        return True
    return not re.search(r"@|(^|\s)(host|hostaddr|port|dbname|user|service)\s*=", address, re.I)


def describe(url: URL) -> str:
    if url.drivername == "sqlite":
        return str(url.database)
    return URL.create(
        "postgresql", url.username, None, url.host, url.port, url.database
    ).render_as_string()


@contextmanager
def transaction(url: URL, wait_seconds: float = 20) -> Iterator[Connection]:
    """One transaction on a database with the current schema. Other writers wait for it."""
    engine = _engine(url, wait_seconds)
    try:
        with engine.begin() as connection:
            if url.drivername == "sqlite":
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                limit = {"limit": f"{max(1, round(1000 * wait_seconds))}ms"}
                connection.execute(text("SELECT set_config('lock_timeout', :limit, true)"), limit)
                connection.execute(text(f"SELECT pg_advisory_xact_lock({_POSTGRES_LOCK})"))
            _upgrade(connection, url)
            yield connection
    except DBAPIError as error:
        raise DatabaseError(_explain(error, url, wait_seconds)) from None
    finally:
        engine.dispose()


def _engine(url: URL, wait_seconds: float) -> Engine:
    if url.drivername == "sqlite":
        # The driver's own transactions would leave the migrations outside.
        return create_engine(url, connect_args={"timeout": wait_seconds, "isolation_level": None})
    seconds = max(2, min(10, round(wait_seconds)))
    try:
        return create_engine(
            url, connect_args={"connect_timeout": seconds, "tcp_user_timeout": 60_000}
        )
    except ImportError:
        raise DatabaseError('Postgres needs its driver: pip install "psycopg[binary]"') from None


def _upgrade(connection: Connection, url: URL) -> None:
    config = Config(attributes={"connection": connection})
    folder = Path(__file__).parent / "migrations"
    config.set_main_option("script_location", str(folder).replace("%", "%%"))
    try:
        command.upgrade(config, "head")
    except CommandError:
        raise DatabaseError(
            f"the database {describe(url)} was written by a newer earsearch; upgrade to open it"
        ) from None


def _explain(error: DBAPIError, url: URL, wait_seconds: float) -> str:
    cause = (str(error.orig).strip().splitlines() or ["unknown error"])[0]
    if "is locked" in cause or "lock timeout" in cause:
        cause = f"it is still locked by another program after {wait_seconds:g} s; try again later"
    elif getattr(error.orig, "sqlstate", "") == _NOT_PERMITTED and "for database" not in cause:
        return f"cannot use the database {describe(url)}: {cause}. {_how_to_permit(url)}"
    elif "disk is full" in cause:
        cause = "the disk is full; free some space and run the command again"
    elif type(error.orig) is sqlite3.DatabaseError:
        cause += "; move it aside, and collect will rebuild it from the result files"
    else:
        for password in filter(None, (url.password, *url.normalized_query.get("password", ()))):
            cause = cause.replace(password, "***")
    return f"cannot use the database {describe(url)}: {cause}. Nothing in it was changed"


def _how_to_permit(url: URL) -> str:
    """A migration's new tables belong to the role that ran it, and have none of the old grants."""
    tables = ", ".join([*schema.metadata.tables, schema.VERSION_TABLE])
    role = (url.username or os.environ.get("PGUSER") or getpass.getuser()).replace('"', '""')
    return (
        "Nothing in it was changed. A newer earsearch adds tables, so have the role that owns the "
        "tables collect a campaign with this version, and then run: "
        f'GRANT SELECT, INSERT, UPDATE, DELETE ON {tables} TO "{role}";'
    )
