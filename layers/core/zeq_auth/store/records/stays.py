"""Who is signed in to which application, for those that can be told when that ends."""

from typing import Any

from zeq_auth.protocol.keys import fingerprint
from zeq_auth.store.records.oidc import Family
from zeq_auth.store.rows import Key, Record

# A person's stays are side by side in one of these, and everyone's can be walked without a scan.
SHARDS = 32


class Stay(Family):
    """A copy of a family as it began, and judged as one. It lasts longer, as a session there can."""

    FORMAT = 3

    subject: str
    issuer: str

    @staticmethod
    def shard_of(zid: str) -> int:
        return int(fingerprint(zid)[:4], 16) % SHARDS

    @staticmethod
    def in_shard(shard: int, after: str) -> Key["Stay"]:
        return Key(f"STAY#{shard}", after)

    @staticmethod
    def of_person(zid: str) -> tuple[Key["Stay"], str]:
        """Where they start, and the last sort key that they can have."""
        return Stay.in_shard(Stay.shard_of(zid), f"{zid}#"), f"{zid}#~"

    @staticmethod
    def of(family: Family) -> Key["Stay"]:
        return Stay.in_shard(Stay.shard_of(family.zid), f"{family.zid}#{family.client_id}#{family.sid}")

    @property
    def key(self) -> Key[Any]:
        return self.of(self)


class Evicted(Record):
    """An application has been told to end all of a person's sessions, so it has none left without a Stay."""

    FORMAT = 3

    zid: str
    client_id: str
    # The client's.
    recorded_since_ms: int

    @staticmethod
    def at(zid: str, client_id: str = "") -> Key["Evicted"]:
        return Key(f"EVICTED#{zid}", client_id)

    @property
    def key(self) -> Key[Any]:
        return self.at(self.zid, self.client_id)
