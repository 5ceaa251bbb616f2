"""Brings one campaign's rows up to date, and writes only those that differ."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

from sqlalchemy import Connection, Table, bindparam, delete, insert, select, update
from sqlalchemy.exc import DBAPIError

from results_db import schema

Row = tuple[Any, ...]
"""A table's columns in their order, without ``campaign_id``."""
_Item = TypeVar("_Item")


def _batches(items: Iterable[_Item]) -> Iterator[list[_Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, 5000)):
        yield batch


class CampaignStore:
    def __init__(self, connection: Connection, campaign_id: str) -> None:
        self.connection, self.campaign_id = connection, campaign_id

    def save_campaign(self, values: Mapping[str, Any]) -> None:
        table = schema.campaigns
        this = table.c.id == self.campaign_id
        stored = self.connection.execute(select(table).where(this)).mappings().first()
        if stored is None:
            self.connection.execute(insert(table), {"id": self.campaign_id, **values})
        elif any(stored[name] != value for name, value in values.items()):
            self.connection.execute(update(table).where(this).values(dict(values)))

    def result_checksums(self) -> dict[int, str]:
        """Of the results whose solutions are stored."""
        jobs = schema.jobs.c
        query = select(jobs.job, jobs.checksum).where(jobs.campaign_id == self.campaign_id)
        return {job: checksum for job, checksum in self.connection.execute(query) if checksum}

    def synchronise(self, table: Table, rows: Iterable[Row]) -> None:
        """Makes ``rows`` the campaign's rows in ``table``."""
        query = select(*list(table.c)[1:]).where(table.c.campaign_id == self.campaign_id)
        stale = {tuple(row) for row in self.connection.execute(query)}
        fresh = []
        for row in rows:
            if row in stale:
                stale.remove(row)
            else:
                fresh.append(row)
        self.delete(table, [column.name for column in table.primary_key][1:], stale)
        self.insert(table, fresh)

    def insert(self, table: Table, rows: Iterable[Row], without: Sequence[str] = ()) -> None:
        """Straight through the driver, since there may be millions. The rows may be ``without``
        some columns, which are then null."""
        names = [column.name for column in table.c if column.name not in without]
        quote = self.connection.dialect.identifier_preparer.quote
        columns = f"{quote(table.name)} ({', '.join(map(quote, names))})"
        own = (self.campaign_id,)
        for batch in _batches(own + row for row in rows):
            if self.connection.dialect.driver == "psycopg":
                self._copy(f"COPY {columns} FROM STDIN", batch)
            elif self.connection.dialect.name == "sqlite":
                marks = ", ".join("?" * len(names))
                self.connection.exec_driver_sql(f"INSERT INTO {columns} VALUES ({marks})", batch)
            else:
                self.connection.execute(insert(table), [dict(zip(names, row)) for row in batch])

    def _copy(self, statement: str, rows: list[Row]) -> None:
        cursor: Any = self.connection.connection.cursor()
        driver_error = self.connection.dialect.loaded_dbapi.Error
        try:
            with cursor, cursor.copy(statement) as copy:
                for row in rows:
                    copy.write_row(row)
        except driver_error as error:
            raise DBAPIError.instance(statement, None, error, driver_error) from None

    def delete(self, table: Table, columns: Sequence[str], rows: Iterable[Row]) -> None:
        """Deletes the rows that begin as one of ``rows`` does in the leading ``columns``."""
        statement = delete(table).where(
            table.c.campaign_id == self.campaign_id,
            *(table.c[name] == bindparam(f"key_{name}") for name in columns),
        )
        for batch in _batches(rows):
            keys = [{f"key_{name}": value for name, value in zip(columns, row)} for row in batch]
            self.connection.execute(statement, keys)
