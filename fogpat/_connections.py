"""Connect to an institution's database without ever repeating its password."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from urllib.parse import quote, quote_plus

import sqlalchemy as sa

from fogpat._errors import FogpatError, InputError, TransientError
from fogpat._settings import Connection

_DRIVERS = {"postgres": "postgresql", "mysql": "mysql+pymysql", "mariadb": "mariadb+pymysql"}
_EXTRAS = {"postgresql": "postgres", "mysql": "mysql", "mariadb": "mysql"}
_CONNECT_SECONDS = 15
_PASSING_MYSQL_CODES = {1040, 1053, 2002, 2003, 2006, 2013}
_PASSING_SQLSTATES = ("08", "53300", "57P01", "57P02", "57P03")
_PASSING_WORDS = re.compile(
    "connection refused|connection reset|timeout expired|timed out|closed the connection|"
    "starting up|shutting down|too many clients|temporary failure|database is locked",
    re.IGNORECASE,
)


def resolve_url(settings: Connection, read_secret: Callable[[str], str]) -> str:
    """The URL that the settings point to, in the environment or in a Secret block."""
    if settings.url_secret:
        url, holder = read_secret(settings.url_secret), f"The Secret block {settings.url_secret}"
    else:
        url = os.environ.get(settings.url_env or "", "")
        holder = f"The environment variable {settings.url_env}"
    # Anything else would be taken for a file's name, and a message would then repeat it.
    if not re.match(r"[\w+]+://", url):
        raise InputError(
            f"{holder} {'does not hold a URL' if url else 'is not set'}. "
            "Set it to dialect://user:password@host:port/database."
        )
    return url


def split_table_name(name: str) -> tuple[str | None, str]:
    schema, _, table = name.rpartition(".")
    return schema or None, table


@contextmanager
def connect(location: str, purpose: str) -> Iterator[sa.Connection]:
    """A connection that commits only if told to. Driver errors come out without secrets."""
    url = _parse(location)
    backend = url.get_backend_name()
    patient = url.drivername.endswith(("postgresql", "psycopg", "pymysql"))
    options = (
        {"connect_timeout": _CONNECT_SECONDS}
        if patient and "connect_timeout" not in url.query
        else {}
    )
    try:
        engine = sa.create_engine(
            url, poolclass=sa.NullPool, hide_parameters=True, connect_args=options
        )
    except (ImportError, sa.exc.ArgumentError):
        fix = (
            f'FOGPAT\'s "{_EXTRAS[backend]}" extra'
            if backend in _EXTRAS
            else "its SQLAlchemy driver"
        )
        raise InputError(f"There is no driver for {url.drivername}. Install {fix}.") from None
    try:
        with engine.connect() as connection:
            yield connection
    except sa.exc.SQLAlchemyError as error:
        raise _explain(error, url, purpose) from None


def _parse(location: str) -> sa.URL:
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        url = None
    # After an unescaped @, the rest of a password would be taken for a host or a database.
    if url is None or (url.password and "@" in f"{url.host}{url.database}{url.query}"):
        raise InputError(
            "The database URL is not of the form dialect://user:password@host:port/database. "
            "Write an @ in the password as %40."
        )
    return url.set(drivername=_DRIVERS.get(url.drivername, url.drivername))


def _explain(error: sa.exc.SQLAlchemyError, url: sa.URL, purpose: str) -> FogpatError:
    cause = getattr(error, "orig", None) or error
    message = " ".join(str(cause).split())
    passing = isinstance(error, sa.exc.DBAPIError) and (
        error.connection_invalidated
        or next(iter(cause.args), None) in _PASSING_MYSQL_CODES
        or str(getattr(cause, "sqlstate", "")).startswith(_PASSING_SQLSTATES)
        or (isinstance(error, sa.exc.OperationalError) and _PASSING_WORDS.search(message))
    )
    for secret in (
        url.password,
        *(value for values in url.normalized_query.values() for value in values),
    ):
        if secret and (secret == url.password or len(secret) > 7):
            for form in secret, quote(secret, safe=""), quote_plus(secret):
                message = message.replace(form, "***")
    said = [f"The database said: {message}"]
    if passing:
        return TransientError(
            f"Could not {purpose}: the connection failed. Check the server.", said
        )
    return InputError(
        f"Could not {purpose}. Check the URL, the name and the account's rights.", said
    )
