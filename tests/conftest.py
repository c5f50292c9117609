import atexit
import gc
import os
import shutil
import tempfile
from pathlib import Path

import certifi
from hypothesis import HealthCheck, settings

pytest_plugins = ["helpers", "reviewed", "browsing", "setting_up"]

# Set before Prefect is imported, so that no test can touch the developer's own server.
for name in [name for name in os.environ if name.startswith("PREFECT_")]:
    del os.environ[name]
os.environ["PREFECT_HOME"] = tempfile.mkdtemp(prefix="fogpat-prefect-")
atexit.register(shutil.rmtree, os.environ["PREFECT_HOME"], ignore_errors=True)
os.environ["PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL"] = "CRITICAL"
os.environ["DO_NOT_TRACK"] = "1"
# The workers already fill every core, and idle pools of threads only spin.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["PREFECT_SERVER_ANALYTICS_ENABLED"] = "false"

# Each client of Prefect or MariaDB loads every trusted certificate, and no test needs even one.
bundle = Path(certifi.where()).read_text(encoding="utf-8")
os.environ["SSL_CERT_FILE"] = f"{os.environ['PREFECT_HOME']}/one.pem"
Path(os.environ["SSL_CERT_FILE"]).write_text("".join(bundle.partition("END CERTIFICATE-----")[:2]))

# Prefect and Great Expectations make a million objects, which every full collection would visit.
gc.set_threshold(50_000, 50, 100)
atexit.register(gc.freeze)
os.environ["PYTHONPATH"] = str(Path(__file__).with_name("children"))

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("FOGPAT_TEST_EXAMPLES", "40")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    """The longest tests go first, so that no worker is left to run one alone at the end."""
    longest = "test_installed.py", "test_deployment.py", "test_access.py"
    items.sort(key=lambda item: item.path.name not in longest)
