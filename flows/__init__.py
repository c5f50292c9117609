"""Prefect flows, which only wire tasks together."""

from fogpat.tasks import _proxy  # its package turns analytics off before Prefect is imported

_proxy.exempt_this_machine()
