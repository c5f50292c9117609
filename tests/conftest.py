import os

from hypothesis import HealthCheck, settings

pytest_plugins = ["helpers"]

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("FOGPAT_TEST_EXAMPLES", "50")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")
