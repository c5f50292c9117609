import pytest
from helpers import listener, uses_prefect, webhook

from fogpat import FogpatError
from fogpat.tasks import _blocks

# isort: split
from prefect.blocks.system import Secret

pytestmark = uses_prefect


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
