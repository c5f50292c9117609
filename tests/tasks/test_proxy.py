"""Proxies and notices. Every server is on loopback, where 127.0.0.2 stands for another host."""

import os
import urllib.request

import pytest
from helpers import listener, uses_prefect, webhook

from fogpat import FogpatError
from fogpat.cli._prefect import read_secret
from fogpat.tasks import _blocks, _proxy

# isort: split
from prefect.blocks.system import Secret
from prefect.settings import PREFECT_API_URL, temporary_settings

pytestmark = uses_prefect


@pytest.mark.parametrize("name", ["HTTP_PROXY", "http_proxy", "ALL_PROXY", "all_proxy"])
def test_only_other_hosts_are_reached_through_the_proxy(name):
    Secret(value="sqlite://").save("roster", overwrite=True)
    with listener(200) as (proxy, proxied), listener(200, "127.0.0.2") as (elsewhere, direct):
        slugs = [webhook(kind, elsewhere) for kind in ("custom-webhook", "slack-webhook")]
        os.environ.update({name: f"http://{proxy}", "NO_PROXY": "school.test"})
        assert read_secret("roster") == "sqlite://"
        for slug in slugs:
            _blocks.send_notice(slug, "subject", "body")
    assert [target for target, _ in proxied] == [f"http://{elsewhere}/zw-key"] * 2
    assert direct == []
    assert urllib.request.proxy_bypass("school.test")


def test_a_socks_proxy_stops_no_local_work_and_is_never_gone_round():
    Secret(value="sqlite://").save("roster", overwrite=True)
    with listener(502) as (proxy, _), listener(200, "127.0.0.2") as (elsewhere, direct):
        slug = webhook("custom-webhook", elsewhere)
        os.environ["ALL_PROXY"] = f"socks://{proxy}"
        assert read_secret("roster") == "sqlite://"
        with pytest.raises(FogpatError, match="any proxy"):
            _blocks.send_notice(slug, "subject", "body")
    assert direct == []


@pytest.mark.parametrize(
    ("host", "exempt"), [("127.0.0.2", True), ("[::1]", True), ("prefect.test", False)]
)
def test_a_server_is_exempt_only_if_it_is_on_this_machine(host, exempt):
    os.environ["HTTP_PROXY"] = "http://127.0.0.1:9"  # nothing is sent
    with temporary_settings({PREFECT_API_URL: f"http://{host}:4200/api"}):
        _proxy.exempt_this_machine()
    assert urllib.request.proxy_bypass_environment(f"{host.strip('[]')}:4200") == exempt


def test_a_proxy_in_the_systems_settings_is_kept(monkeypatch):
    system = {"https": "http://127.0.0.1:9"}
    environment = urllib.request.getproxies_environment
    monkeypatch.setattr(urllib.request, "getproxies", lambda: environment() or system)
    _proxy.exempt_this_machine()
    assert environment() == system | {"no": "127.0.0.1,localhost,::1"}
