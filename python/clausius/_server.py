"""Answers the command's requests in this process, so any function will do."""
from __future__ import annotations

import contextlib
import selectors
import shlex
import signal
import socket
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ._command import executable, raise_if_refused
from ._draws import Draws
from ._step import Step
from ._system import System

_PATIENCE = 10  # seconds, for a step that is not owed


@contextlib.contextmanager
def _not_owed() -> Iterator[None]:
    """A loop that runs until t reaches a negative h must not hang us."""
    def give_up(*_: object) -> None:
        raise TimeoutError

    has_clock = (threading.current_thread() is threading.main_thread()
                 and signal.getsignal(signal.SIGALRM) == signal.SIG_DFL)
    if has_clock:
        signal.signal(signal.SIGALRM, give_up)
        signal.alarm(_PATIENCE)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        if has_clock:
            signal.alarm(0)
            signal.signal(signal.SIGALRM, signal.SIG_DFL)


class Server:
    def __init__(self, step: Step, system: System) -> None:
        self._step = step
        self._system = system
        self._draws = step.count_draws(system)
        self._raised: BaseException | None = None

    def _reply_to(self, request: bytes) -> str:
        """An exception declines. The command knows if the answer was owed."""
        numbers = list(map(float, request.split()))
        n = int(numbers.pop(0)) if self._step.takes_runs else 1
        end = len(numbers) - self._draws
        h, friction_scale, *values = numbers[:end]
        size = len(self._system.state)
        system = self._system.at(values[:size], values[size:], friction_scale)
        is_usual = 0 < h <= system.longest_step and 0 <= friction_scale <= 1
        try:
            with contextlib.nullcontext() if is_usual else _not_owed():
                state = self._step.state_after(system, h, n,
                                               Draws(numbers[end:]))
        except (Exception, SystemExit) as raised:
            self._raised = raised
            return "declined"
        return " ".join(map(repr, state.astype(float).tolist()))

    def _admit(self, listener: socket.socket) -> Iterator[int]:
        """Serves one start of the program. Yields what it waits to read."""
        relay = listener.accept()[0]
        ends = socket.recv_fds(relay, 1, 2)[1]
        with relay, open(ends[0], "rb") as requests, \
                open(ends[1], "wb", buffering=0) as replies, \
                contextlib.suppress(BrokenPipeError):
            yield requests.fileno()
            while (request := requests.readline()).endswith(b"\n"):
                replies.write(self._reply_to(request).encode() + b"\n")
                yield requests.fileno()

    def _serve(self, listener: socket.socket, done: int) -> None:
        with selectors.DefaultSelector() as ready, np.errstate(all="ignore"):
            ready.register(listener, selectors.EVENT_READ)
            ready.register(done, selectors.EVENT_READ)
            while True:
                for key, _ in ready.select():
                    if key.fileobj == done:
                        return
                    if key.fileobj is listener:
                        start = self._admit(listener)
                        ready.register(next(start), key.events, start)
                    elif next(key.data, None) is None:
                        ready.unregister(key.fd)

    def run(self, words: list[str], folder: Path) -> tuple[int, str]:
        """The exit status and the output of the command, on our step."""
        address = str(folder / "socket")
        relay = [sys.executable, "-I", "-S",
                 str(Path(__file__).with_name("_relay.py")), address]
        words = [executable(), *words, "--function", self._step.name,
                 "--exec", shlex.join(relay)]
        if self._step.takes_runs:
            words.append("--runs")
        if self._draws > 0:
            words += ["--draws", str(self._draws)]
        with socket.socket(socket.AF_UNIX) as listener, \
                open(folder / "errors", "w+", encoding="utf-8") as errors:
            listener.bind(address)
            listener.listen()
            # The command writes its output when it has asked all it will.
            with subprocess.Popen(words, stdin=subprocess.DEVNULL,
                                  stdout=subprocess.PIPE, stderr=errors,
                                  encoding="utf-8") as command:
                assert command.stdout is not None
                try:
                    self._serve(listener, command.stdout.fileno())
                    output = command.stdout.read()
                except BaseException:
                    command.kill()
                    raise
            errors.seek(0)
            self._raise_if_refused(command.returncode, errors.read())
        return command.returncode, output

    def _raise_if_refused(self, status: int, errors: str) -> None:
        if self._raised is not None and "declined a request" in errors:
            if hasattr(self._raised, "add_note"):
                self._raised.add_note(errors.splitlines()[-1].strip())
            raise self._raised
        raise_if_refused(status, errors)
