"""Run the product as its users do, in processes of its own, against servers on loopback."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import time

from tests.reference import ROOT

RESIGHT = [sys.executable, str(ROOT / "manage.py")]
_SETTINGS = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "SECRET_KEY", "RESIGHT_HOME")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, seconds=180, pause=0.1):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {condition}"
        time.sleep(pause)
    return result


def is_listening(port):
    with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
        return True
    return False


class Installation:
    """A data folder and its settings. Leaving the `with` block ends whatever was started."""

    def __init__(self, home, **settings):
        self.home, self.started = home, []
        inherited = {name: value for name, value in os.environ.items() if name not in _SETTINGS}
        self.env = inherited | {"RESIGHT_HOME": str(home), "PYTHONPATH": str(ROOT), **settings}

    def run(self, *arguments, check=True):
        command = [*RESIGHT, *map(str, arguments)]
        done = subprocess.run(
            command, env=self.env, capture_output=True, encoding="utf-8", check=False, timeout=600
        )
        assert not check or done.returncode == 0, done.stderr
        return done

    def start(self, *command, **options):
        process = subprocess.Popen(
            list(map(str, command)), env=self.env, cwd=ROOT, start_new_session=True, **options
        )
        self.started.append(process)
        return process

    def kill(self, process):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        self.started.remove(process)

    def kill_while(self, process, condition):
        """It is frozen before the second look, so the condition still holds when it dies."""

        def caught():
            if condition():
                os.killpg(process.pid, signal.SIGSTOP)
                if condition():
                    return True
                os.killpg(process.pid, signal.SIGCONT)
            return False

        wait_for(caught, pause=0.01)
        self.kill(process)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in list(self.started):
            self.kill(process)
