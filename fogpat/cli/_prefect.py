"""Bring in Prefect, which is slow to import and talkative, only for commands that need it."""

import os


def quiet_console() -> None:
    """Its logs still reach the server. Set the variable yourself to see them here too."""
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")


def read_secret(name: str) -> str:
    quiet_console()
    from fogpat.flows._server import reaching_server, starting_server  # noqa: PLC0415

    with reaching_server(f'read the Secret block "{name}"'):
        with starting_server():
            from fogpat.tasks import _blocks  # noqa: PLC0415
        return _blocks.read_secret(name)
