import pytest
from helpers import ROOT
from numba.core import caching, config

from fogpat._solver.search import cache
from fogpat._solver.search.compiler import entry_point

LOOP = "def double(number):\n    return 2 * number\n"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Load a loop as a new process would. Returns whether it came from the cache."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(config, "CACHE_DIR", "")
    (source := tmp_path / "loops.py").write_text(LOOP)

    def load():
        exec(compile(source.read_text(), source, "exec"), names := {"__name__": __name__})
        double = entry_point(names["double"])
        assert double(21) == 42
        return bool(double.stats.cache_hits)

    return load


def refuse(*_):
    raise PermissionError


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "folder"])
def test_a_damaged_file_is_a_miss_once(tmp_path, start, ending, damage):
    assert not start()
    (file,) = tmp_path.glob(f"__pycache__/*.{ending}")
    data, middle = file.read_bytes(), file.stat().st_size // 2
    file.unlink()
    if damage == "folder":  # which not even the root account can read or replace
        file.mkdir()
    else:
        flipped = (
            data[:middle] + bytes(byte ^ 255 for byte in data[middle:][:20]) + data[middle + 20 :]
        )
        file.write_bytes({"empty": b"", "cut": data[:middle], "flipped": flipped}[damage])
    assert [start(), start()] == [False, True]


def test_a_read_only_installation_uses_the_cache_that_it_was_built_with(start, monkeypatch):
    start()
    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", refuse)
    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    assert start()


@pytest.mark.parametrize("home_is_writable", [True, False])
def test_without_one_it_keeps_its_code_at_home_or_does_without(tmp_path, start, home_is_writable):
    """A file stands where each folder would go, since the root account ignores permissions."""
    (tmp_path / "__pycache__").touch()
    if not home_is_writable:
        (tmp_path / "home").touch()
    assert [start(), start()] == [False, home_is_writable]


@pytest.mark.parametrize("changed", ["problem.py", "costs/averages.py", "search/state.py"])
def test_the_fingerprint_covers_constants_from_other_files(monkeypatch, changed):
    solver, honest = ROOT / "fogpat/_solver", cache.Path.read_bytes
    before = cache.fingerprint(solver / "search/steps.py")
    monkeypatch.setattr(
        cache.Path, "read_bytes", lambda path: honest(path) + b"#" * (path == solver / changed)
    )
    assert cache.fingerprint(solver / "search/steps.py") != before
