import os
from unittest import mock

import pytest

from fogpat.tasks import _proxy


@pytest.fixture(autouse=True)
def no_proxy_yet(server):
    kept = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    with mock.patch.dict(os.environ, kept, clear=True), mock.patch.dict(_proxy._set_aside):
        yield
