"""Prefect blocks, which the flow is given by name and loads only when it needs them."""

import inspect
import re
from contextlib import nullcontext
from typing import Any

import httpx
from prefect.blocks.abstract import NotificationError
from prefect.blocks.core import Block
from prefect.blocks.system import Secret
from prefect.utilities.asyncutils import run_coro_as_sync

from fogpat._base.errors import FogpatError, InputError
from fogpat.tasks import _proxy


def read_secret(name: str) -> str:
    try:
        block: Any = Secret.load(name)
    except ValueError:
        raise InputError(
            f'Prefect has no Secret block "{name}". Create it, holding the database\'s URL.'
        ) from None
    return str(block.get())


def send_notice(slug: str, subject: str, body: str) -> None:
    """``slug`` is a notification block's type and name, such as ``slack-webhook/data-team``."""
    try:
        block: Any = Block.load(slug)
    except (ValueError, KeyError):
        block = None
    if not hasattr(block, "notify"):
        raise InputError(
            f'Prefect has no notification block "{slug}". Give its type and name, '
            "such as slack-webhook/data-team."
        )
    # Most blocks say nothing of a failure unless they are asked to.
    strictly = getattr(block, "raise_on_failure", nullcontext)
    try:
        with _proxy.as_the_user_set_it(), strictly():
            sending = block.notify(body=body, subject=subject)
            if inspect.iscoroutine(sending):
                run_coro_as_sync(sending)
    except Exception as error:  # each kind of block has errors of its own
        raise FogpatError(
            f'The block "{slug}" did not deliver it ({_cause(error)}). '
            "Check the block's address, and any proxy."
        ) from None


def _cause(error: Exception) -> str:
    """Never the error's own words, which may quote a webhook's secret address."""
    if isinstance(error, httpx.HTTPStatusError):
        return f"HTTP {error.response.status_code}"
    if isinstance(error, NotificationError):
        status = re.search(r"error=(\d{3})\b", error.log)
        return f"HTTP {status[1]}" if status else "refused or unreachable"
    return type(error).__name__
