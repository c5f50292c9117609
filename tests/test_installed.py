"""The package as a user installs it, away from the checkout and with no Prefect server."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from helpers import ROOT, listener, query

from fogpat._solver.search.warm_up import warm_up

SOURCES = ["fogpat", "flows", "tasks", "sql", "expectations", "examples"]

# Every Python process of the run, Prefect's server included, notes whom it tries to reach.
WATCH = """
import sys
def watch(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        address = arguments[1] if event == "socket.connect" else arguments
        with open({log!r}, "a") as log:
            print(address[0], file=log)
sys.addaudithook(watch)
"""


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def install(form, tmp_path):
    """Returns the new environment and its site-packages, once every source file is found there."""
    project, home = tmp_path / "project", tmp_path / "venv"
    for name in SOURCES:
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in "pyproject.toml", "README.md":
        shutil.copy(ROOT / name, project)
    venv.create(home, symlinks=True)
    (site,) = home.glob("lib/*/site-packages")
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    pip, offline = (
        [home / "bin/python", "-m", "pip"],
        ["--no-deps", "--no-index", "--no-build-isolation"],
    )
    if form == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, project)
        (source,) = tmp_path.glob("*.whl")
    else:
        for words in (
            "init -q",
            "add .",
            "-c user.name=test -c user.email=test@example.org commit -qm all",
        ):
            run("git", *words.split(), cwd=project)
        source = f"git+{project.as_uri()}"
    run(*pip, "install", *offline, "--ignore-installed", source)
    assert {path.name for path in site.iterdir() if path.suffix not in (".dist-info", ".pth")} == {
        "fogpat"
    }
    shipped = {path.relative_to(site / "fogpat") for path in (site / "fogpat").rglob("*")}
    wanted = {
        path.relative_to(project) for name in SOURCES for path in (project / name).rglob("*.*")
    }
    assert {Path(*path.parts[path.parts[0] == "fogpat" :]) for path in wanted} <= shipped
    return home, site


def installed_files(site):
    found = [path for path in (site / "fogpat").rglob("*.*") if path.suffix != ".pyc"]
    return {path.relative_to(site): path.read_bytes() for path in found}


@pytest.mark.slow
def test_a_wheel_and_git_install_the_same_and_the_demo_contacts_nobody(tmp_path):
    wheel_home, wheel_site = install("wheel", tmp_path / "wheel")
    home, site = install("git", tmp_path / "git")
    assert installed_files(wheel_site) == installed_files(site)
    assert run(wheel_home / "bin/fogpat", "--version").startswith("fogpat ")

    warm_up(print)  # so that there is machine code to copy
    for compiled in (ROOT / "fogpat/_solver/search/__pycache__").glob("*.nb?"):
        shutil.copy(compiled, site / "fogpat/_solver/search/__pycache__")

    work = tmp_path / "work"
    work.mkdir()
    (site / "watch.py").write_text(WATCH.format(log=str(tmp_path / "hosts")))
    (site / "watch.pth").write_text("import watch")
    shutil.copy(ROOT / "tests/children/sitecustomize.py", site)
    plain = {"PATH": os.environ["PATH"], "HOME": str(tmp_path)}
    with listener(502) as (proxy, proxied):
        plain |= dict.fromkeys(["HTTP_PROXY", "all_proxy"], f"http://{proxy}")
        result = json.loads(run(home / "bin/fogpat", "run", "--json", cwd=work, env=plain))
    assert proxied == []
    assert (result["status"], result["model_status"], result["people"]) == (
        "optimal",
        "optimal",
        1250,
    )
    assert query(
        "select min(team), max(team), count(distinct team) from assignments", work / "fogpat.duckdb"
    ) == [("A1", "I4", 36)]
    assert (work / result["report"]).stat().st_size < 3_000_000
    assert set((tmp_path / "hosts").read_text().split()) == {"127.0.0.1"}


def test_help_and_the_library_import_nothing_slow():
    script = (
        "import sys, fogpat.cli; print(*sys.modules); "
        "fogpat.solve; import fogpat.cli._whatif; print(*sys.modules)"
    )
    for_help, for_solving = (
        set(line.split()) for line in run(sys.executable, "-c", script).splitlines()
    )
    assert not for_help & {"numpy", "polars", "pydantic", "duckdb", "rich"}
    assert "rich" not in for_solving
    assert not for_solving & {"prefect", "great_expectations", "pandas", "matplotlib", "sqlalchemy"}
