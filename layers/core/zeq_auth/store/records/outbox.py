"""Work that follows a write. A message's row moves as it goes, so that what is due can be read in order."""

from typing import Any, Literal

from zeq_auth.store.rows import Key, Record

SHARDS = 4
# Only a row that enters "new" wakes the worker.
Place = Literal["new", "later", "failed"]
State = Literal["queued", "sent", "failed"]


class Message(Record):
    FORMAT = 3

    # The same at every attempt.
    id: str
    # Which sender takes it.
    topic: str
    to: str
    # Its name in the console.
    what: str
    body: dict[str, Any]
    # Any secret that it carries, under the OutboxKey.
    sealed: str | None = None
    # Until when a Receipt tells how it went. None keeps none.
    receipt_until: int | None = None
    # Whose list of deliveries that Receipt is in: a webhook's id, or a ZID.
    listing: str = ""
    # Where the request that caused it reached the service.
    origin: str = ""
    # A test, or one for a receiver that may well be gone. Only its Receipt tells of a failure.
    is_tried_once: bool = False
    # A stranger asked for it, and must not be able to raise the alarm.
    is_quiet: bool = False
    queued_ms: int
    due_ms: int
    place: Place = "new"
    attempts: int = 0
    cause: str | None = None

    @staticmethod
    def waiting() -> list[Key["Message"]]:
        return [Key(f"OUTBOX#{place}#{shard}", "") for place in ("new", "later") for shard in range(SHARDS)]

    @staticmethod
    def last_due(shard: Key["Message"], now_ms: int) -> str | None:
        """A new message is due whatever its time, as two functions' clocks can differ."""
        return None if shard.pk.startswith("OUTBOX#new#") else f"{now_ms:015d}~"

    @staticmethod
    def failed_at(message_id: str = "") -> Key["Message"]:
        return Key("OUTBOX#failed", message_id)

    @property
    def key(self) -> Key[Any]:
        if self.place == "failed":
            return self.failed_at(self.id)
        return Key(f"OUTBOX#{self.place}#{int(self.id[-1], 16) % SHARDS}", f"{self.due_ms:015d}#{self.id}")


class Receipt(Record):
    """How a message went. It is apart from what it is about, so that the worker can write no invitation."""

    FORMAT = 3

    id: str
    state: State
    cause: str | None
    listing: str = ""
    # These two are kept only in a listing.
    attempts: int = 0
    body: dict[str, Any] | None = None

    @staticmethod
    def at(message_id: str, listing: str = "") -> Key["Receipt"]:
        return (
            Key(f"OUTBOX#receipt#{listing}", message_id) if listing else Key(f"OUTBOX#receipt#{message_id}")
        )

    @property
    def key(self) -> Key[Any]:
        return self.at(self.id, self.listing)


class Policy(Record):
    """The parameters under which everyone's access was last judged. A deployment writes no row of its own."""

    FORMAT = 3

    second_factor: str = "optional"
    providers: bool = False

    @staticmethod
    def at() -> Key["Policy"]:
        return Key("OUTBOX#policy")

    @property
    def key(self) -> Key[Any]:
        return self.at()
