import os
import subprocess
import sys

import pytest

LOOPS = """
from fogpat._solver.search.compiler import entry_point

@entry_point
def double(number):
    return 2 * number

print(double(21), sum(double.stats.cache_hits.values()))
"""


@pytest.mark.parametrize(("home_is_writable", "hits"), [(True, "1"), (False, "0")])
def test_a_read_only_installation_keeps_its_code_at_home_or_does_without(
    tmp_path, home_is_writable, hits
):
    """A file stands where each folder would go, since the root account ignores permissions."""
    (tmp_path / "loops.py").write_text(LOOPS)
    (tmp_path / "__pycache__").touch()
    if not home_is_writable:
        (tmp_path / "home").touch()
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path / "home")}
    said = [
        subprocess.check_output([sys.executable, tmp_path / "loops.py"], env=environment, text=True)
        for _ in "ab"
    ]
    assert [line.split() for line in said] == [["42", "0"], ["42", hits]]
