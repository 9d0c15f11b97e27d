"""What every child process may say, and its line to the parent."""

from typing import NamedTuple, Protocol, TypeVar

Message = TypeVar("Message")


class Compiling(NamedTuple):
    """Sent on finding that the search is not compiled, and when it is ready. If `shared`, the parent is to compile."""

    busy: bool
    shared: bool = False


class Compiled(NamedTuple):
    """The parent's answer, once the process that compiles has ended."""

    waited_since: float


class Crash(NamedTuple):
    """A process ended before its time."""

    details: str


class Link(Protocol):
    def send(self, message: object) -> None: ...

    def received(self, kind: type[Message]) -> list[Message]:
        """The parent's latest message of this kind, or the latest on each `topic` if the kind has those."""
