"""Prefect blocks, which the flow is given by name and loads only when it needs them."""

from typing import Any

from prefect.blocks.core import Block
from prefect.blocks.system import Secret

from fogpat._errors import InputError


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
    block: Any = Block.load(slug)
    block.notify(body=body, subject=subject)
