"""Proxies and notices. Every server is on loopback, where 127.0.0.2 stands for another host."""

import os
import urllib.request
from unittest import mock

import pytest
from helpers import listener, uses_prefect

from fogpat import FogpatError
from fogpat.cli._prefect import read_secret
from fogpat.tasks import _blocks, _proxy

# isort: split
from prefect.blocks import notifications
from prefect.blocks.system import Secret
from prefect.settings import PREFECT_API_URL, temporary_settings

pytestmark = uses_prefect


@pytest.fixture(autouse=True)
def no_proxy_yet(server):
    kept = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    with mock.patch.dict(os.environ, kept, clear=True), mock.patch.dict(_proxy._set_aside):
        yield


def webhook(kind, address):
    """A block of each family: Prefect's own, and Apprise's with and without a URL."""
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


@pytest.mark.parametrize("kind", ["custom-webhook", "slack-webhook", "mattermost-webhook"])
def test_a_refused_notice_is_reported_without_its_address(kind):
    with listener(404) as (address, received), pytest.raises(FogpatError) as caught:
        _blocks.send_notice(webhook(kind, address), "subject", "body")
    assert received
    assert "HTTP 404" in caught.value.summary
    assert "zw-key" not in str(caught.value)


@pytest.mark.parametrize("slug", ["slack-webhook/absent", "no-type", "secret/roster"])
def test_a_block_that_cannot_notify_is_named(slug):
    Secret(value="sqlite://").save("roster", overwrite=True)
    with pytest.raises(FogpatError, match=f'no notification block "{slug}"'):
        _blocks.send_notice(slug, "subject", "body")
