"""The two ends of a driver.Transfer. They report through files, and give up by themselves."""

import hashlib
import os
import signal
import socket
import sys
import time
from pathlib import Path

PORT = 5001
CHUNK = 8192


def publish(file, text):
    draft = file.with_suffix(".draft")
    draft.write_text(text)
    draft.rename(file)


def receive(folder, address):
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    digest, total = hashlib.sha256(), 0
    with socket.create_server((address, PORT), family=family) as server:
        # A small window bounds what is in flight.
        server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4 * CHUNK)
        publish(folder / "progress", "0")
        connection, _ = server.accept()
        while data := connection.recv(8 * CHUNK):
            digest.update(data)
            total += len(data)
            publish(folder / "progress", str(total))
    publish(folder / "received", digest.hexdigest())


def send(folder, address):
    digest = hashlib.sha256()
    with socket.create_connection((address, PORT)) as connection:
        while not (folder / "finish").exists():
            data = os.urandom(CHUNK)
            connection.sendall(data)
            digest.update(data)
            # About 4 Mbit/s, which leaves software switches time for their probes.
            time.sleep(0.016)
    publish(folder / "sent", digest.hexdigest())


if __name__ == "__main__":
    signal.alarm(300)
    {"send": send, "receive": receive}[sys.argv[1]](Path(sys.argv[2]), sys.argv[3])
