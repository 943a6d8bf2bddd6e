"""Jupyter servers on this machine, for the browser tests."""

import random
import socket
import subprocess
import time
import uuid
from contextlib import contextmanager, suppress

# Below the ports that systems hand out, which a kernel could be given while Jupyter is starting.
PORTS = range(20_000, 32_000)


def free_port():
    for port in random.SystemRandom().sample(PORTS, 100):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise OSError(f"found no free port in {PORTS}")


@contextmanager
def jupyter_server(command, **place):
    """Start `command` with Jupyter's options after it. Yields a maker of the server's addresses."""
    port = free_port()
    token = uuid.uuid4().hex
    options = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}",
        f"--IdentityProvider.token={token}",
    ]  # fmt: skip
    with subprocess.Popen([*command, *options], **place) as server:
        try:
            for _ in range(600):
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0 or server.poll() is not None:
                        break
                time.sleep(0.1)
            yield lambda path: f"http://127.0.0.1:{port}/{path}?token={token}"
        finally:
            server.terminate()
