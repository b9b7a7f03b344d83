"""Sign-in history. With no index, an entry is written once for each list that it is in."""

from typing import Any, Literal

from zeq_auth.store.rows import Key, Record

# A partition takes 500 rows a second in transactions, and a sign-in to an application makes two entries.
SHARDS = 48
EVERYONE, REFUSED, NOBODY = "all", "refused", "nobody"
Outcome = Literal["signed_in", "refused", "interrupted"]


class SignIn(Record):
    FORMAT = 3

    expires: int
    # Sorts by age.
    id: str
    # Which copy this is: the ZID, the client's id, or one of the three names above.
    listing: str
    zid: str | None
    outcome: Outcome
    reason: str | None
    how: list[str]
    provider: str | None
    client_id: str | None
    address: str
    user_agent: str

    @property
    def listings(self) -> list[str]:
        """An entry that is nobody's has as many, so that it costs the same."""
        others = [self.client_id, REFUSED if self.outcome == "refused" else None]
        return [self.zid or NOBODY, EVERYONE, *filter(None, others)]

    @staticmethod
    def of_person(zid: str, before: str = "") -> Key["SignIn"]:
        return Key(f"HISTORY#{zid}", before)

    @staticmethod
    def in_shard(listing: str, shard: int, before: str) -> Key["SignIn"]:
        return Key(f"HISTORY#{listing}#{shard}", before)

    def key_in(self, listing: str) -> Key["SignIn"]:
        if listing == self.zid:
            return self.of_person(listing, self.id)
        return self.in_shard(listing, int(self.id[-4:], 16) % SHARDS, self.id)

    @property
    def key(self) -> Key[Any]:
        return self.key_in(self.listing)
