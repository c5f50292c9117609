"""Fixtures and small tools that tests in every folder share."""

import gzip
import http.server
import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb
import httpx
import polars as pl
import pytest

import fogpat
from fogpat._audit.record import Start
from fogpat._config.loading import load_config, override
from fogpat._solver.clock import Clock
from fogpat._steps.audit import audit
from fogpat._steps.extract import read_inputs
from fogpat._steps.load import load
from fogpat._steps.pose import binarize, expand
from fogpat._steps.solve import baselines, solve
from fogpat._steps.validate import validate_assignment, validate_roster
from fogpat._warehouse import runs
from fogpat.cli import main

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
CLASS = {"gender": "category", "race": "category", "athlete": "flag", "score": "number"}


def missing(reason):
    """Skip for want of something that CI must have."""
    (pytest.fail if os.environ.get("FOGPAT_TEST_REQUIRE_ALL") else pytest.skip)(reason)


def class_frame():
    return pl.read_csv(ROOT / "examples/class.csv", infer_schema=False)


def solve_class(roster=None, teams=12, attributes=CLASS, **options):
    roster = class_frame() if roster is None else roster
    return fogpat.solve(roster, id="student_id", teams=teams, attributes=attributes, k=1, **options)


def rule_rows(*rows):
    return pl.DataFrame(rows, ["rule", "id", "value"], orient="row")


def team_sizes(result):
    return dict(Counter(result.teams["team"]))


def teams_of(path):
    return dict(pl.read_csv(path, infer_schema=False).select("id", "team").iter_rows())


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path(path).write_text(text.replace(old, new, 1))


def append(path, text):
    Path(path).write_text(Path(path).read_text() + text)


def query(sql, warehouse="fogpat.duckdb"):
    with duckdb.connect(warehouse, read_only=True) as connection:
        return connection.execute(sql).fetchall()


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.1)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def listener(status, host="127.0.0.1"):
    """A mock webhook or proxy. Yields its address, and each request's target and body."""
    received = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def answer(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            received.append((self.path, body.decode()))
            self.send_response(status)
            self.end_headers()

        do_GET = do_POST = do_CONNECT = answer  # noqa: N815 - the base class's names

        def log_message(self, *_):
            pass

    with http.server.HTTPServer((host, 0), Handler) as mock:
        threading.Thread(target=mock.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"{host}:{mock.server_port}", received
        finally:
            mock.shutdown()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright  # noqa: PLC0415

    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program:
        missing("Chromium is not on PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=quiet)
        yield browser
        browser.close()


def webhook(kind, address):
    """A block of each family: Prefect's own, and Apprise's with and without a URL."""
    from prefect.blocks import notifications  # noqa: PLC0415

    host, port = address.split(":")
    block = {
        "custom-webhook": lambda: notifications.CustomWebhookNotificationBlock(
            name="hook", url=f"http://{address}/zw-key"
        ),
        "slack-webhook": lambda: notifications.SlackWebhook(url=f"json://{address}/zw-key"),
        "mattermost-webhook": lambda: notifications.MattermostWebhook(
            hostname=host, port=int(port), token="zw-key"
        ),
    }[kind]()
    block.save("hook", overwrite=True)
    return f"{kind}/hook"


@contextmanager
def analyst(*, read_only=True):
    """A SQL client that has the warehouse open, until it is killed."""
    script = f"import duckdb; c = duckdb.connect('fogpat.duckdb', {read_only}); input('\\n')"
    with subprocess.Popen(
        [sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        try:
            yield process
        finally:
            process.kill()


def released(number):
    return gzip.decompress((ROOT / f"tests/warehouse/format-{number}.duckdb.gz").read_bytes())


def store_run(config="class.toml", warehouse="fogpat.duckdb", keep=None, max_moves=None, **options):
    """Store what the flow would, without waiting for Prefect."""
    config = override(load_config(Path(config)), **options)
    keep = keep and runs.load_assignment(Path(warehouse), keep, config.roster.cohort)
    valid = validate_roster(read_inputs(config, None, keep, max_moves))
    posed = expand(binarize(valid))
    audited = audit(Start.now(), posed, solve(posed, Clock()))
    loaded = load(valid, validate_assignment(audited), baselines(posed, 0), Path(warehouse))
    return loaded.record.run_id


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working folder that holds the examples."""
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def cli(folder, capfd, monkeypatch):
    def run(*arguments, code=0):
        capfd.readouterr()
        monkeypatch.setattr(sys, "argv", ["fogpat", *map(str, arguments)])
        outcome = Outcome(main(), *capfd.readouterr())
        assert outcome.code == code, outcome.err
        return outcome

    return run


@pytest.fixture(scope="session")
def solved_class(tmp_path_factory):
    path = tmp_path_factory.mktemp("class") / "fogpat.duckdb"
    return store_run(ROOT / "examples/class.toml", path, k=1), path.read_bytes()


@pytest.fixture
def class_run(solved_class, folder):
    """The id of a run of the unedited class at k = 1, in a warehouse of this test's own."""
    run, warehouse = solved_class
    (folder / "fogpat.duckdb").write_bytes(warehouse)
    return run


class Server:
    def __init__(self, port, home):
        self.url, self.home = f"http://127.0.0.1:{port}/api", home
        # One client, since making one is slow. It keeps no connection that the server might close.
        self.client = httpx.Client(timeout=30, trust_env=False, headers={"Connection": "close"})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()

    def is_up(self):
        try:
            return self.client.get(f"{self.url}/health").is_success
        except httpx.TransportError:
            return False

    def ask(self, path, **body):
        return self._answer("POST", path, body)

    def read(self, path):
        return self._answer("GET", path)

    def _answer(self, method, path, body=None):
        """503 means that its SQLite file was busy. Prefect's own client tries again too."""

        def answered():
            response = self.client.request(method, f"{self.url}/{path}", json=body)
            return response.status_code != 503 and response

        return wait_for(answered).raise_for_status().json()

    def everything(self):
        """All that Prefect has stored or printed."""
        with closing(sqlite3.connect(self.home / "prefect.db")) as database:
            return "\n".join([*database.iterdump(), (self.home / "server.log").read_text()])


def of_last_run(server, kind):
    ((flow_run,),) = query("select flow_run_id from runs order by started_at desc limit 1")
    return server.ask(f"{kind}/filter", flow_runs={"id": {"any_": [flow_run]}})


def wait_until_recorded(server):
    """The server hears of tasks a little later. Either of these is the last of a draft run."""
    wait_for(
        lambda: any(
            task["name"].startswith(("write outputs", "record failure")) and task["end_time"]
            for task in of_last_run(server, "task_runs")
        )
    )


# It records everything, in batches, and does not poll for what only a deployment needs.
THRIFTY_SERVER = {
    f"PREFECT_SERVER_SERVICES_{name}": value
    for name, value in {
        "TASK_RUN_RECORDER_BATCH_SIZE": "100",
        "TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
        "EVENT_PERSISTER_BATCH_SIZE": "100",
        "EVENT_PERSISTER_FLUSH_INTERVAL": "1",
        "CANCELLATION_CLEANUP_ENABLED": "false",
        "CLEANUP_RECONCILER_ENABLED": "false",
        "FOREMAN_ENABLED": "false",
        "LATE_RUNS_ENABLED": "false",
        "PAUSE_EXPIRATIONS_ENABLED": "false",
        "REPOSSESSOR_ENABLED": "false",
        "SCHEDULER_ENABLED": "false",
        "TRIGGERS_ENABLED": "false",
    }.items()
}


@pytest.fixture(scope="session")
def prefect_server(tmp_path_factory):
    """A real server on loopback. Its tests share one process: see ``uses_prefect``."""
    home, port = tmp_path_factory.mktemp("prefect"), free_port()
    command = [
        BIN / "prefect",
        "server",
        "start",
        "--host",
        "127.0.0.1",
        "--port",
        str(port),
        "--no-ui",
    ]
    environment = os.environ | {"PREFECT_HOME": str(home)} | THRIFTY_SERVER
    with (home / "server.log").open("w") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
    try:
        with Server(port, home) as server:
            wait_for(lambda: process.poll() is not None or server.is_up(), 180)
            assert process.poll() is None, (home / "server.log").read_text()
            yield server
    finally:
        process.terminate()
        process.wait(30)


@pytest.fixture
def server(prefect_server, monkeypatch):
    from prefect.settings import PREFECT_API_URL, temporary_settings  # noqa: PLC0415

    monkeypatch.setenv("PREFECT_API_URL", prefect_server.url)
    with temporary_settings({PREFECT_API_URL: prefect_server.url}):
        yield prefect_server


in_prefects_process = pytest.mark.xdist_group("prefect")
uses_prefect = [in_prefects_process, pytest.mark.usefixtures("server")]
