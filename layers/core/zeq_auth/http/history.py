"""The sign-in history, as it is asked for and shown."""

from typing import get_args

from zeq_auth.http.request import Request
from zeq_auth.protocol.clock import iso_time
from zeq_auth.protocol.keys import time_of
from zeq_auth.service.history import reading
from zeq_auth.store.records.history import Outcome

_AS_STORED = ("id", "zid", "outcome", "reason", "how", "provider", "client_id", "address", "user_agent")


def history_page(request: Request, zid: str | None) -> dict[str, object]:
    query = request.query_fields()
    client_id, after = query.optional(query.hex, "client_id", 32), query.optional(query.hex, "after", 32)
    outcome = query.choice("outcome", get_args(Outcome)) if "outcome" in query else None
    entries, following = reading.page(request.context, reading.Wanted(zid, client_id, outcome, after))
    return {"sign_ins": [*map(_shown, entries)], "next": following, "days": request.settings.history_days}


def _shown(entry: reading.Entry) -> dict[str, object]:
    sign_in, account, client = entry
    return {name: getattr(sign_in, name) for name in _AS_STORED} | {
        "at": iso_time(time_of(sign_in.id) // 1000),
        "display_name": account.display_name if account else None,
        "email": account.email if account else None,
        "client_name": client.name if client else None,
    }
