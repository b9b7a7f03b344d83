"""An account's links, under their providers' rules as they are now."""

from collections.abc import Iterable
from typing import NamedTuple

from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.store.records.accounts import Account, Link
from zeq_auth.store.records.providers import Roster, Rule
from zeq_auth.store.records.sessions import Evidence
from zeq_auth.store.rows import Key
from zeq_auth.store.table import Snapshot


class Tie(NamedTuple):
    """A link that works."""

    link: Link
    rule: Rule

    @property
    def source(self) -> str:
        return f"{self.link['id']}.{self.rule['mark']}"

    @property
    def is_exclusive(self) -> bool:
        return self.rule["exclusive"] and not self.link["spared"]


class Links(NamedTuple):
    ties: list[Tie]
    # By link id: what began by then, and not through that link, was ended by `exclusive`.
    cut_offs: dict[str, int]
    # The ids of those that are exclusive, or may be again once their provider is back.
    binding: list[str]

    @property
    def exclusive(self) -> list[Tie]:
        return [tie for tie in self.ties if tie.is_exclusive]

    def tie_of(self, evidence: Evidence) -> Tie | None:
        is_ours = evidence["way"] == "provider"
        return next((tie for tie in self.ties if is_ours and tie.source == evidence["source"]), None)

    def provider_in(self, evidence: list[Evidence]) -> str | None:
        return next((tie.rule["id"] for each in evidence if (tie := self.tie_of(each))), None)

    def through_exclusive(self, evidence: list[Evidence]) -> list[Evidence]:
        return [each for each in evidence if (tie := self.tie_of(each)) and tie.is_exclusive]

    def vouch_for(self, evidence: list[Evidence]) -> bool:
        """Whether a provider's word in it counts as two factors. It must have then, and must still."""
        return any(
            "trusted" in each and tie.rule["trust_second_factor"] in (each["trusted"], "always")
            for each in evidence
            if (tie := self.tie_of(each))
        )

    def refusal_of(self, evidence: list[Evidence]) -> RefusedError | None:
        if self.exclusive and not self.through_exclusive(evidence):
            return provider_required(tie.rule for tie in self.exclusive)
        return None

    def cut_off(self, started_ms: int, evidence: list[Evidence]) -> bool:
        through = {(each["source"] or "").partition(".")[0] for each in evidence}
        return any(started_ms <= at_ms and link not in through for link, at_ms in self.cut_offs.items())

    def without(self, link_id: str) -> "Links":
        return self._replace(ties=[tie for tie in self.ties if tie.link["id"] != link_id])


def roster_keys(context: Context, reader: str) -> list[Key[Roster]]:
    """To read along with an account, so that its links cost no round trip."""
    return [Roster.at(reader)] if context.settings.providers else []


def links_of(context: Context, account: Account, rows: Snapshot | None = None) -> Links:
    """`rows`, if given, were read with `roster_keys`."""
    if not account.links:
        return Links([], {}, [])
    key = Roster.at(account.zid)
    return links_under(
        context, account, rows[key] if rows and context.settings.providers else context.table.get(key)
    )


def links_under(context: Context, account: Account, roster: Roster | None) -> Links:
    if roster is None:
        return Links([], {}, [])
    rules = {rule["issuer_id"]: rule for rule in roster.rules if context.settings.providers}
    ties = [Tie(link, rules[link["issuer_id"]]) for link in account.links if link["issuer_id"] in rules]
    # The links to an issuer that has ever been exclusive.
    marked = [it for it in account.links if it["issuer_id"] in roster.cut_offs and not it["spared"]]
    return Links(
        ties,
        {it["id"]: at for it in marked if (at := roster.cut_offs[it["issuer_id"]]) >= it["added_ms"]},
        [it["id"] for it in marked if it["issuer_id"] not in rules or rules[it["issuer_id"]]["exclusive"]],
    )


def named(rule: Rule) -> dict[str, str]:
    return {"id": rule["id"], "name": rule["name"], "kind": rule["kind"]}


def provider_required(rules: Iterable[Rule]) -> RefusedError:
    providers = [named(rule) for rule in rules]
    message = f"This account can be used only through {' or '.join(each['name'] for each in providers)}."
    return RefusedError("PROVIDER_REQUIRED", message, providers=providers)
