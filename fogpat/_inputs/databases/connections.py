"""Connect to an institution's database without ever repeating its password."""

import math
import os
import re
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote, quote_plus, unquote

import sqlalchemy as sa

from fogpat._base import duck
from fogpat._base.errors import FogpatError, InputError, TransientError
from fogpat._config.settings import Connection

_DRIVERS = {"postgres": "postgresql", "mysql": "mysql+pymysql", "mariadb": "mariadb+pymysql"}
_EXTRAS = {"postgresql": "postgres", "mysql": "mysql", "mariadb": "mysql"}
_CONNECT_SECONDS = 15
_PASSING_MYSQL_CODES = {1040, 1053, 2002, 2003, 2006, 2013}
_PASSING_SQLSTATES = ("08", "53300", "57P01", "57P02", "57P03")
_PASSING_WORDS = re.compile(
    "connection refused|connection reset|timeout expired|timed out|closed the connection|"
    "starting up|shutting down|too many clients|temporary failure|connection slots|"
    "recovery mode|accepting connections",
    re.IGNORECASE,
)
# libpq puts two spaces after a server's FATAL, in whatever language the server speaks.
_TURNED_AWAY = re.compile(r"failed: \w+ ?:  |authentication failed|no password supplied")
_LONGEST_WAIT = 1_000_000  # seconds; the most that every database accepts
_LOCK_CODES = {"55P03", "40P01", 1205, 1213, "SQLITE_BUSY", "SQLITE_LOCKED"}
_LOCK_WORDS = re.compile("Lock request time out|ORA-00054|ORA-30006|^database is locked")
_MISFIT_MYSQL_CODES = {1267, 1292, 1364}
_SQLITE_OPTIONS = re.compile(
    r"(&?(timeout|uri|mode|cache|cached_statements|check_same_thread|detect_types|immutable"
    r"|isolation_level|nolock|vfs)=[^&]*)+"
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


def file_of(location: str) -> Path | None:
    """The SQLite or DuckDB file that a path or a URL names, or None for a server."""
    if "://" not in location:
        return Path(location)
    match = re.fullmatch(r"(?:sqlite(?:\+pysqlite)?|duckdb)://(?:/(.*))?", location, re.DOTALL)
    if not match:
        return None
    written = match[1] or ""
    if os.path.isfile(written):  # noqa: PTH113 - unlike Path's, this never raises
        return Path(written)
    name, _, options = written.rpartition("?")
    if not _SQLITE_OPTIONS.fullmatch(options) or not name:
        name, options = written, ""
    if "uri=true" in options.lower():
        name = re.sub("^file:(//(?=/))?", "", name)
    if name in ("", ":memory:"):
        raise InputError("The database URL names no file. Write it as sqlite:///FILE.")
    return Path(unquote(name))


def family(dialect: sa.Dialect) -> str:
    """SQLAlchemy's name for the kind of database, with MariaDB counted as MySQL."""
    return "mysql" if dialect.name == "mariadb" else dialect.name


def lock_seconds() -> int:
    """How long to wait for a lock. Zero would mean for ever to some databases."""
    return math.ceil(max(1, min(duck.lock_seconds(), _LONGEST_WAIT)))


@contextmanager
def connect(location: str, purpose: str, *, write: bool = False) -> Iterator[sa.Connection]:
    """A connection that commits only if told to. Driver errors come out without secrets."""
    path = file_of(location)
    engine = _file_engine(path, write=write) if path else _server_engine(_parse(location))
    if limit := _lock_limit(family(engine.dialect), lock_seconds()):
        sa.event.listen(engine, "begin", lambda connection: connection.exec_driver_sql(limit))
    try:
        with engine.connect() as connection:
            yield connection
    except sa.exc.SQLAlchemyError as error:
        raise _explain(error, engine.url, purpose, write=write) from None


def _file_engine(path: Path, *, write: bool) -> sa.Engine:
    # SQLAlchemy is not shown the path, since it would decode it before SQLite does so again.
    uri = f"{path.resolve().as_uri()}?mode={'rwc' if write else 'ro'}"
    uri = re.sub("^file://(?!/)", "file:////", uri)  # a Windows share is no host to SQLite
    return sa.create_engine(
        "sqlite://",
        creator=lambda: sqlite3.connect(uri, uri=True, timeout=lock_seconds()),
        poolclass=sa.NullPool,
        hide_parameters=True,
    )


def _server_engine(url: sa.URL) -> sa.Engine:
    backend = url.get_backend_name()
    patient = url.drivername.endswith(("postgresql", "psycopg", "pymysql"))
    defaults: dict[str, object] = {"connect_timeout": _CONNECT_SECONDS} if patient else {}
    if patient and backend == "postgresql":  # the database's own may not hold every letter
        defaults["client_encoding"] = "utf8"
    try:
        return sa.create_engine(
            url.difference_update_query(["autocommit"]),  # or nothing could be rolled back
            poolclass=sa.NullPool,
            hide_parameters=True,
            connect_args={key: value for key, value in defaults.items() if key not in url.query},
        )
    except (ImportError, sa.exc.ArgumentError):
        fix = (
            f'FOGPAT\'s "{_EXTRAS[backend]}" extra'
            if backend in _EXTRAS
            else "its SQLAlchemy driver"
        )
        raise InputError(f"There is no driver for {url.drivername}. Install {fix}.") from None


def _lock_limit(kind: str, seconds: int) -> str | None:
    """The statement that bounds a transaction's waits for rows, tables and their definitions."""
    return {
        "postgresql": f"SET LOCAL lock_timeout = '{seconds}s'",
        "mysql": f"SET innodb_lock_wait_timeout = {seconds}, lock_wait_timeout = {seconds}",
        "mssql": f"SET LOCK_TIMEOUT {seconds * 1000}",
    }.get(kind)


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


def _explain(
    error: sa.exc.SQLAlchemyError, url: sa.URL, purpose: str, *, write: bool
) -> FogpatError:
    cause = getattr(error, "orig", None) or error
    said = [f"The database said: {_without_secrets(' '.join(str(cause).split()), url)}"]
    if _codes(cause) & _LOCK_CODES or _LOCK_WORDS.search(str(cause)):
        return FogpatError(
            f"Could not {purpose}: another connection holds a lock, and {lock_seconds()} s is the "
            "longest wait. End its transaction and try again, or set FOGPAT_LOCK_SECONDS to wait "
            "longer.",
            said,
        )
    if _may_pass(error, cause):
        return TransientError(
            f"Could not {purpose}: the connection failed. Check the server.", said
        )
    if write and isinstance(error, sa.exc.IntegrityError):
        return InputError(
            f"Could not {purpose}: one of its keys or constraints forbids the rows. A unique key "
            "must include the cohort and tell it from others, even by case, accents or spaces "
            "alone, and any extra column needs a default. Change the table, or the cohort's name.",
            said,
        )
    if write and (isinstance(error, sa.exc.DataError) or _codes(cause) & _MISFIT_MYSQL_CODES):
        return InputError(
            f"Could not {purpose}: a value does not fit its column. Make the column Unicode text "
            "that is long enough, and give any extra column a default.",
            said,
        )
    return InputError(
        f"Could not {purpose}. Check the URL, the name and the account's rights.", said
    )


def _codes(cause: BaseException) -> set[object]:
    """What each driver calls its error: MySQL's number, a SQLSTATE, or SQLite's name."""
    named = (getattr(cause, key, None) for key in ("sqlstate", "pgcode", "sqlite_errorname"))
    return {code for code in (*cause.args[:1], *named) if isinstance(code, int | str)}


def _may_pass(error: sa.exc.SQLAlchemyError, cause: BaseException) -> bool:
    if not isinstance(error, sa.exc.DBAPIError):
        return False
    # There is a line for each address tried. A server's own "no" outweighs the others' silence.
    for attempt in str(cause).splitlines():
        if _TURNED_AWAY.search(attempt) and not _PASSING_WORDS.search(attempt):
            return False
    return bool(
        error.connection_invalidated
        or _codes(cause) & _PASSING_MYSQL_CODES
        or str(getattr(cause, "sqlstate", "")).startswith(_PASSING_SQLSTATES)
        or (isinstance(error, sa.exc.OperationalError) and _PASSING_WORDS.search(str(cause)))
    )


def _without_secrets(message: str, url: sa.URL) -> str:
    for secret in (
        url.password,
        *(value for values in url.normalized_query.values() for value in values),
    ):
        if secret and (secret == url.password or len(secret) > 7):
            for form in secret, quote(secret, safe=""), quote_plus(secret):
                message = message.replace(form, "***")
    return message
