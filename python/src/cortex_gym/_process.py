"""A Deno process that cannot outlive Python, and the messages to and from it."""

from __future__ import annotations

import codecs
import contextlib
import fcntl
import json
import os
import select
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from collections import deque
from io import FileIO
from pathlib import Path
from typing import IO, Any

from ._command import Experiment, deno_command
from ._errors import ExperimentError, ProcessError

PREFIX = struct.Struct("<II")
POLL_MS = 100
PIPE_BYTES = 1 << 20
ENVIRONMENT = {"NO_COLOR": "1", "DENO_NO_UPDATE_CHECK": "1", "DENO_NO_PACKAGE_JSON": "1"}
# Its input ends when Python does, even by SIGKILL. A busy Deno could not notice that by itself.
WATCHDOG = 'read line; kill -s KILL -- "-$0"'

_running: weakref.WeakSet[Process] = weakref.WeakSet()


def _forward(source: IO[bytes], stream: str, tail: deque[str]) -> None:
    """Copies what Deno prints to Python's own stream, which a notebook may have replaced."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    with source:
        while chunk := source.read(1 << 16):
            text = decoder.decode(chunk)
            tail.append(text)
            with contextlib.suppress(OSError, ValueError, AttributeError):
                getattr(sys, stream).write(text)
                getattr(sys, stream).flush()


def _open_pipe(path: Path) -> FileIO:
    os.mkfifo(path, 0o600)
    # Opened for both ways, so as not to wait here for a process that may never start.
    descriptor = os.open(path, os.O_RDWR | os.O_NONBLOCK)
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
    return open(descriptor, "r+b", buffering=0)


class Process:
    """One Deno process. Each `send` must be followed by a `receive`."""

    def __init__(self, experiment: Experiment) -> None:
        self._name = experiment.path.name
        self._tail: deque[str] = deque(maxlen=8)
        self._folder = tempfile.TemporaryDirectory(prefix="cortex-gym-")
        self._has_folder = True
        paths = [Path(self._folder.name, name).resolve() for name in ("requests", "replies")]
        command = deno_command(experiment, *paths)
        self._requests, self._replies = map(_open_pipe, paths)
        # Process groups of their own keep Ctrl-C from them: Python decides what that means.
        self._deno = subprocess.Popen(
            command,
            bufsize=0,
            cwd=experiment.cwd,
            env=os.environ | ENVIRONMENT,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            process_group=0,
        )
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", WATCHDOG, str(self._deno.pid)],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            process_group=0,
        )
        self._forwarders = [
            threading.Thread(target=_forward, args=arguments, daemon=True)
            for arguments in [
                (self._deno.stdout, "stdout", deque(maxlen=0)),
                (self._deno.stderr, "stderr", self._tail),
            ]
        ]
        for thread in self._forwarders:
            thread.start()
        _running.add(self)

    @property
    def pid(self) -> int:
        return self._deno.pid

    @property
    def is_open(self) -> bool:
        return not self._requests.closed

    def send(self, header: dict[str, Any], payload: bytes, timeout: float | None) -> None:
        text = json.dumps(header).encode()
        left = memoryview(PREFIX.pack(len(text), len(payload)) + text + payload)
        while left := left[self._requests.write(left) or 0 :]:
            self._wait(self._requests, select.POLLOUT, timeout)

    def receive(self, timeout: float | None) -> tuple[Any, memoryview]:
        """The reply's header and payload. What the experiment threw is raised."""
        header_length, payload_length = PREFIX.unpack(self._read(PREFIX.size, timeout))
        body = self._read(header_length + payload_length, timeout)
        # Both ends have the pipes open by now, so even a kill leaves nothing on disk.
        if self._has_folder:
            self._has_folder = False
            self._folder.cleanup()
        header = json.loads(bytes(body[:header_length]))
        if "error" in header:
            raise ExperimentError(f"In {self._name}: {header['error']}")
        return header, body[header_length:]

    def _read(self, count: int, timeout: float | None) -> memoryview:
        whole = left = memoryview(bytearray(count))
        while left := left[self._replies.readinto(left) or 0 :]:
            self._wait(self._replies, select.POLLIN, timeout)
        return whole

    def _wait(self, pipe: FileIO, event: int, timeout: float | None) -> None:
        poller = select.poll()
        poller.register(pipe, event)
        start = time.monotonic()
        while not poller.poll(POLL_MS):
            if (code := self._deno.poll()) is not None:
                self.close()
                how = f"of signal {-code}" if code < 0 else f"with exit code {code}"
                printed = "".join(self._tail)[-2000:].strip()
                last = f" It last printed:\n{printed}" if printed else ""
                raise ProcessError(f"The Deno process of {self._name} died {how}.{last}")
            if timeout is not None and time.monotonic() - start > timeout:
                raise ProcessError(
                    f"The Deno process of {self._name} hung: it gave no answer in {timeout:g} s, "
                    "and was stopped. Look for an endless loop, or pass a longer `timeout` "
                    "(`startup_timeout` for loading the file)."
                )

    def close(self, grace: float = 0) -> None:
        """Ends the process, by force if it has not ended by itself in `grace` seconds."""
        if not self.is_open:
            return
        self._requests.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._deno.wait(grace)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._deno.pid, signal.SIGKILL)
        self._watchdog.kill()
        self._watchdog.wait()
        self._deno.wait()
        self.disown()
        self._folder.cleanup()
        for thread in self._forwarders:
            if thread is not threading.current_thread():
                thread.join(1)

    def disown(self) -> None:
        """Closes our ends of the pipes, and leaves the process alone."""
        for pipe in (self._requests, self._replies, self._watchdog.stdin):
            if pipe:
                pipe.close()


def _disown_all() -> None:
    """A forked child must neither use its parent's processes nor keep them alive."""
    for process in _running:
        process.disown()


os.register_at_fork(after_in_child=_disown_all)
