"""What every child process may say, and its line to the parent."""

from typing import NamedTuple, Protocol, TypeVar

Message = TypeVar("Message")


class Compiling(NamedTuple):
    """Sent when the search starts being compiled, and when it is ready."""

    busy: bool


class Crash(NamedTuple):
    """A process ended before its time."""

    details: str


class Link(Protocol):
    def send(self, message: object) -> None: ...

    def received(self, kind: type[Message]) -> list[Message]:
        """The parent's latest message of this kind, or the latest on each `topic` if the kind has those."""
