"""Prefect flows, which only wire tasks together."""

import fogpat.tasks  # noqa: F401 - turns analytics off before Prefect is imported
