"""The steps that a transaction can have, and how DynamoDB is asked for each."""

from typing import Any, NamedTuple

from zeq_auth.store.errors import ConflictError
from zeq_auth.store.rows import Hold, Item, Key, Record, key_item, to_item

Step = dict[str, dict[str, Any]]


class Put(NamedTuple):
    """Stores a record, provided that its row is as it was read: absent, if the record has no `rev`."""

    record: Record


class Delete(NamedTuple):
    """Removes a record, on the same condition as Put."""

    record: Record


class Overwrite(NamedTuple):
    """Stores a record that only repeats another, whose own Put guards the transaction."""

    record: Record


class Remove(NamedTuple):
    """Removes a row, whatever it holds and whether or not it is there."""

    key: Key[Any]


class Add(NamedTuple):
    """Adds to a row's tally, whatever the row holds, and makes the row if need be."""

    key: Key[Any]
    amount: int
    expires: int | None = None
    # Fails if the tally has reached this.
    below: int | None = None


Write = Put | Delete | Overwrite | Remove | Add


def key_of(write: Write) -> Key[Any]:
    return write.key if isinstance(write, Remove | Add) else write.record.key


def step(write: Write, rev: str, writer: str, now: float) -> Step:
    match write:
        case Add():
            return {"Update": addition(write, rev)}
        case Remove(key):
            return {"Delete": {"Key": key_item(key)}}
        case Overwrite(record):
            return {"Put": {"Item": to_item(record, rev)}}
        case Put(record):
            return {"Put": {"Item": to_item(record, rev), **_as_read(record, writer, now)}}
        case Delete(record):
            return {"Delete": {"Key": key_item(record.key), **_as_read(record, writer, now)}}


def addition(add: Add, rev: str) -> dict[str, Any]:
    names = {"#format": "format"}
    values = {":amount": {"N": str(add.amount)}, ":rev": {"S": rev}, ":format": {"N": "1"}}
    expression = "ADD tally :amount SET rev = :rev, #format = if_not_exists(#format, :format)"
    if add.expires is not None:
        names["#ttl"], values[":ttl"] = "ttl", {"N": str(add.expires)}
        expression += ", #ttl = :ttl"
    update = {
        "Key": key_item(add.key),
        "UpdateExpression": expression,
        "ExpressionAttributeNames": names,
        "ExpressionAttributeValues": values,
    }
    if add.below is not None:
        values[":below"] = {"N": str(add.below)}
        update["ConditionExpression"] = "attribute_not_exists(tally) OR tally < :below"
    return update


def holding(key: Key[Any], hold: Hold, rev: str, now: float) -> Step:
    """The new `rev` stops whoever has already read the row; the hold stops whoever reads it next."""
    values = {":by": {"S": hold.by}, ":until": {"N": f"{hold.until:.3f}"}, ":now": {"N": f"{now:.3f}"}}
    free = "attribute_not_exists(held_by) OR held_by = :by OR held_until <= :now"
    update = {
        "Key": key_item(key),
        "UpdateExpression": "SET held_by = :by, held_until = :until, rev = :rev",
        "ConditionExpression": f"attribute_exists(pk) AND ({free})",
        "ExpressionAttributeValues": values | {":rev": {"S": rev}},
    }
    return {"Update": update}


def _as_read(record: Record, writer: str, now: float) -> dict[str, Any]:
    if record.hold and record.hold.by == writer:
        # Any Put drops the hold, so while it stands only the tally can have changed.
        return {"ConditionExpression": "held_by = :by", "ExpressionAttributeValues": {":by": {"S": writer}}}
    if record.hold and now < record.hold.until:
        raise ConflictError
    values: Item = {":now": {"N": str(int(now))}}
    expression = "attribute_not_exists(pk) OR #ttl <= :now"
    if record.rev is not None:
        values[":rev"] = {"S": record.rev}
        expression = "rev = :rev AND (attribute_not_exists(#ttl) OR #ttl > :now)"
    return {
        "ConditionExpression": expression,
        "ExpressionAttributeNames": {"#ttl": "ttl"},
        "ExpressionAttributeValues": values,
    }
