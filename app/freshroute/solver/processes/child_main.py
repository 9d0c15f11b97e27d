"""The solver's child process. It reads a job on standard input, and ends when that input closes."""

import gc
import os
import pickle
import signal
import threading
import traceback
from typing import IO

from freshroute.solver.processes.cpp_runtime import MissingRuntimeError, load_cpp_runtime
from freshroute.solver.processes.messages import Crash, Message


class _Pipes:
    def __init__(self, inbox: IO[bytes], outbox: IO[bytes]) -> None:
        self._inbox, self._outbox = inbox, outbox
        self._latest: dict[object, object] = {}

    def send(self, message: object) -> None:
        pickle.dump(message, self._outbox)
        self._outbox.flush()

    def received(self, kind: type[Message]) -> list[Message]:
        return [message for message in list(self._latest.values()) if isinstance(message, kind)]

    def listen(self) -> None:
        try:
            while True:
                message = pickle.load(self._inbox)
                self._latest[type(message), getattr(message, "topic", None)] = message
        except (EOFError, OSError, pickle.UnpicklingError):
            os._exit(0)  # the parent is gone, however it went


def main() -> None:
    gc.set_threshold(50_000)  # loading the solvers makes many objects and little garbage
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    # Native solvers may print, which must not reach the pipe.
    inbox = os.fdopen(os.dup(0), "rb")
    pipes = _Pipes(inbox, os.fdopen(os.dup(1), "wb"))
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    try:
        load_cpp_runtime()
        job = pickle.load(inbox)
        threading.Thread(target=pipes.listen, daemon=True).start()
        job(pipes)
    except Exception as error:
        pipes.send(Crash(str(error) if isinstance(error, MissingRuntimeError) else traceback.format_exc()))
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    main()
