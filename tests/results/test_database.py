"""Collecting, on SQLite and on Postgres."""

import json
import os
import secrets
import socket
import sqlite3
import subprocess
from contextlib import closing

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.command import upgrade
from alembic.config import Config
from alembic.migration import MigrationContext
from support import cli, collected, command, need, refusal, result_path

import earsearch
from results_db import connection, schema


@pytest.fixture
def postgres():
    server = need(os.environ.get("EARSEARCH_TEST_POSTGRES"), "a URL in EARSEARCH_TEST_POSTGRES")
    url, name = connection.parse_url(server), f"earsearch_{secrets.token_hex(4)}"
    engine = sa.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool)
    with engine.connect() as admin:
        admin.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(drivername="postgresql", database=name).render_as_string(False)
        admin.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgres"])
def url(request, tmp_path):
    if request.param == "postgres":
        return request.getfixturevalue("postgres")
    return f"sqlite:///{tmp_path}/shared.db"


def contents(url):
    with connection.transaction(connection.parse_url(url)) as db:
        return {
            name: db.execute(sa.select(table).order_by(*table.primary_key)).all()
            for name, table in schema.metadata.tables.items()
        }


def test_the_migrations_build_the_schema(url):
    with connection.transaction(connection.parse_url(url)) as db:
        context = MigrationContext.configure(db, opts={"version_table": schema.VERSION_TABLE})
        assert compare_metadata(context, schema.metadata) == []


def test_collect_fills_every_table_and_a_second_one_writes_nothing(finished, url):
    earsearch.collect(finished, db=url)
    tables = contents(url)
    sizes = {"campaigns": 1, "jobs": 4, "attempts": 4, "counts": 15, "solutions": 468}
    sizes |= {"tallies": 0, "extremes": 0, "extremes_per": 0, "sums": 0}
    assert {name: len(rows) for name, rows in tables.items()} == sizes
    assert sum(row.graphs for row in tables["counts"]) == tables["campaigns"][0].solutions == 468

    statements = []

    def note(_connection, _cursor, statement, *_):
        statements.append(statement.split()[0])

    sa.event.listen(sa.Engine, "before_cursor_execute", note)
    earsearch.collect(finished, db=url)
    sa.event.remove(sa.Engine, "before_cursor_execute", note)
    assert "SELECT" in statements
    assert not {"INSERT", "UPDATE", "DELETE"}.intersection(statements)


def test_the_database_follows_results_as_they_go_and_come(finished, url):
    earsearch.collect(finished, db=url)
    result_path(finished, 2).unlink()
    part = earsearch.collect(finished, db=url)["solutions"]
    tables = contents(url)
    assert len(tables["solutions"]) == part < 468
    assert not tables["campaigns"][0].complete
    earsearch.work(finished)
    earsearch.collect(finished, db=url)
    tables = contents(url)
    assert len({row.graph6 for row in tables["solutions"]}) == len(tables["solutions"]) == 468
    causes = [row.resubmission_cause for row in tables["attempts"] if row.job == 2]
    assert causes == [None, "result lost"]


def test_one_database_holds_many_campaigns_and_their_names_stay_text(finished, tmp_path, url):
    name = "'); DROP TABLE jobs; -- %s :x Erdős"
    earsearch.plan("biconnected", 5, out=tmp_path / "other", name=name)
    cli("collect", tmp_path / "other", status=3, env={"EARSEARCH_DB": url})
    cli("collect", finished, env={"EARSEARCH_DB": url})
    assert {row.name: row.solutions for row in contents(url)["campaigns"]} == {
        name: 0,
        "campaign": 468,
    }


def test_several_collects_at_once_store_everything_once(finished, url):
    words = command("collect", finished, "--db", url)
    processes = [subprocess.Popen(words, stdout=subprocess.DEVNULL) for _ in range(3)]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert len(contents(url)["solutions"]) == 468


def test_a_locked_database_gives_a_clear_error(finished, url):
    with connection.transaction(connection.parse_url(url)):
        assert "still locked" in cli("collect", finished, "--db", url, "--wait", 1, status=1).stderr


def test_a_database_of_a_newer_release_is_left_alone(finished, url):
    with connection.transaction(connection.parse_url(url)) as db:
        db.exec_driver_sql(f"UPDATE {schema.VERSION_TABLE} SET version_num = '9999'")
    assert "newer earsearch" in cli("collect", finished, "--db", url, status=1).stderr


def test_a_second_role_is_told_the_grant_that_a_migration_needs(finished, postgres):
    role, url = f"Second-{secrets.token_hex(4)}", connection.parse_url(postgres)
    second = url.set(drivername="postgresql", username=role).render_as_string(False)
    engine = sa.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool)
    with engine.connect() as owner:
        config = Config(attributes={"connection": owner})
        config.set_main_option("script_location", "results_db:migrations")
        upgrade(config, "0001")
        owner.exec_driver_sql(f"CREATE ROLE \"{role}\" LOGIN PASSWORD '{url.password}'")
        owner.exec_driver_sql(f'GRANT ALL ON ALL TABLES IN SCHEMA public TO "{role}"')
        try:
            before = cli("collect", finished, "--db", second, status=1).stderr
            cli("collect", finished, "--db", postgres)
            after = cli("collect", finished, "--db", second, status=1).stderr
            assert "permission denied for table" in after
            assert before.partition("Nothing")[2] == after.partition("Nothing")[2]
            owner.exec_driver_sql(after.partition("then run: ")[2])
            result_path(finished, 0).unlink()
            cli("collect", finished, "--db", second, status=3)
        finally:
            owner.exec_driver_sql(f'DROP OWNED BY "{role}"; DROP ROLE "{role}"')
    assert 0 < len(contents(postgres)["solutions"]) < 468


def test_a_server_that_never_answers_gives_a_clear_error(finished):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"postgresql://me:hush-hush@127.0.0.1:{silent.getsockname()[1]}/graphs"
        said = cli("collect", finished, "--db", url, "--wait", 2, status=1).stderr
    assert "cannot use the database postgresql://me@127.0.0.1" in said
    assert "hush" not in said


def test_no_password_reaches_a_file_or_a_message(tmp_path, postgres):
    url, out = sa.make_url(postgres), tmp_path / "campaign"
    env = {"EARSEARCH_DB": postgres}
    runs = [
        cli("plan", "biconnected", "-n", 5, "--out", out, env=env),
        *(cli(name, out, env=env) for name in ("work", "collect", "status", "report")),
        cli("collect", out, "--db", postgres.replace(url.password, url.password + "x"), status=1),
        cli("collect", out, "--db", postgres.replace("postgresql:", "mysql:"), status=2),
        cli("collect", out, "--db", f"host=127.0.0.1 password={url.password}", status=2),
    ]
    assert not any(url.password in run.stdout + run.stderr for run in runs)
    files = [path for path in out.rglob("*") if path.is_file()]
    assert not any(url.password.encode() in path.read_bytes() for path in files)


def test_a_file_that_is_no_database_is_kept_and_a_new_one_can_be_rebuilt(finished):
    (finished / "results.db").write_text("notes " * 100)
    assert "move it aside" in cli("collect", finished, status=1).stderr
    assert (finished / "results.db").read_text() == "notes " * 100
    (finished / "results.db").unlink()
    assert collected(finished)["solutions"] == 468
    assert "cannot be read" in refusal("collect", finished, "--db", "postgresql://h:port/x")


def test_the_rows_of_kept_graphs_say_what_export_says(finished):
    earsearch.collect(finished)
    columns = "graph6, partner_graph6, vertices, edges, degrees, regular, group_order"
    with closing(sqlite3.connect(finished / "results.db")) as db:
        rows = db.execute(f"SELECT {columns} FROM solutions ORDER BY job, number").fetchall()
    exported = json.loads(cli("export", finished, "-f", "json").stdout)["graphs"]
    for facts in exported:
        facts["degrees"] = " ".join(map(str, facts["degrees"]))
    assert rows == [tuple(facts.values()) for facts in exported]
    assert len(rows) == 468


@pytest.mark.parametrize("name", ["n=9.db", "me@home.sqlite", "n=9", "./host=a"])
def test_a_file_may_have_signs_of_an_address_in_its_name(finished, tmp_path, name):
    cli("collect", finished, "--db", name, cwd=tmp_path)
    assert len(contents(f"sqlite:///{tmp_path / name}")["solutions"]) == 468


@pytest.mark.parametrize("address", ["me:hush@localhost/graphs.db", "dbname=graphs", "me@host"])
def test_an_address_without_a_scheme_is_not_taken_for_a_file(finished, tmp_path, address):
    assert "hush" not in cli("collect", finished, "--db", address, cwd=tmp_path, status=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["campaign"]
