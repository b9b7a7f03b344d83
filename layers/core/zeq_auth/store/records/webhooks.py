"""Where changes to people are sent."""

from typing import Any, TypedDict

from zeq_auth.store.rows import Key, Record


class OldSecret(TypedDict):
    sealed: str
    # Unix seconds. It signs too until then.
    until: int


class Webhook(Record):
    FORMAT = 3

    id: str
    url: str
    events: list[str]
    # Under the OutboxKey.
    sealed_secret: str
    old_secrets: list[OldSecret]
    created_ms: int

    def old_secrets_at(self, now: int) -> list[OldSecret]:
        return [each for each in self.old_secrets if each["until"] > now]

    @staticmethod
    def at(webhook_id: str = "") -> Key["Webhook"]:
        return Key("WEBHOOK", webhook_id)

    @property
    def key(self) -> Key[Any]:
        return self.at(self.id)
