"""PostgreSQL, Redis and SMTP, all on loopback."""

import email
import email.policy
import os
import shutil
import subprocess
from uuid import uuid4

import psycopg
import pytest
from aiosmtpd.controller import Controller

from tests.processes import Installation, free_port, is_listening, wait_for
from tests.reference import unavailable

POSTGRES = os.environ.get("RESIGHT_TEST_POSTGRES", "postgres://postgres@127.0.0.1:5432")


class MailServer:
    def __init__(self):
        self.port, self.messages, self.refused = free_port(), [], set()

    def start(self):
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self.controller.start()

    def stop(self):
        self.controller.stop()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(
            email.message_from_bytes(envelope.content, policy=email.policy.default)
        )
        return "250 OK"


@pytest.fixture
def smtp():
    server = MailServer()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def database_url():
    name = f"resight_test_{uuid4().hex}"
    try:
        server = psycopg.connect(f"{POSTGRES}/postgres", autocommit=True, connect_timeout=10)
    except psycopg.OperationalError:
        unavailable(f"no PostgreSQL at {POSTGRES}; set RESIGHT_TEST_POSTGRES")
    with server:
        server.execute(f"CREATE DATABASE {name}")
        yield f"{POSTGRES}/{name}"
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def production(tmp_path, database_url, smtp):
    """An installation on PostgreSQL, with a Redis and a mail server of its own."""
    if not shutil.which("redis-server"):
        unavailable("redis-server is not installed")
    port = free_port()
    with Installation(
        tmp_path / "home",
        DATABASE_URL=database_url,
        REDIS_URL=f"redis://127.0.0.1:{port}/0",
        EMAIL_URL=f"smtp://127.0.0.1:{smtp.port}",
        SECRET_KEY=uuid4().hex,
        RESIGHT_SWEEP_SECONDS="1",
    ) as installation:
        redis = (
            "redis-server",
            "--bind",
            "127.0.0.1",
            "--port",
            port,
            "--save",
            "",
            "--dir",
            tmp_path,
        )
        installation.start(*redis, stdout=subprocess.DEVNULL)
        wait_for(lambda: is_listening(port))
        yield installation
