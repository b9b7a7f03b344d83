"""The way back from a provider: who it says this is, and what the trip was for."""

from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.history import recording
from zeq_auth.service.providers import linking, signing_in, stored, trips
from zeq_auth.service.providers.arrival import Arrival, Outcome
from zeq_auth.service.providers.kinds import KINDS
from zeq_auth.service.providers.kinds.upstream import what_it_said
from zeq_auth.service.sessions.checking import require_admin
from zeq_auth.store.records.providers import Trip


def finish(
    context: Context, provider_id: str, returned: dict[str, str], browsers: list[str]
) -> tuple[Arrival, Outcome | None]:
    """A test has no outcome."""
    stored.require_on(context)
    trip, browser = trips.spend(context, returned.get("state", ""), browsers)
    arrival, how = None, ["provider"] if trip.purpose == "login" else []
    try:
        with recording.trying(context, *how):
            arrival = _arrival(context, provider_id, trip, returned, browser)
            if trip.purpose == "test":
                require_admin(linking.starter(context, trip))
                return arrival, None
            act = {"login": signing_in.arrive, "link": linking.link, "confirm": linking.confirm}[trip.purpose]
            return arrival, act(context, arrival)
    except RefusedError as error:
        error.fields["next"] = trip.next
        if arrival and trip.purpose == "login" and not trip.invitation_id:
            error.fields["provider"] = provider_id
        raise


def _arrival(
    context: Context, provider_id: str, trip: Trip, returned: dict[str, str], browser: str
) -> Arrival:
    provider = stored.existing(context, provider_id)
    context.attempt.provider = provider.id
    upstream = KINDS[provider.kind](context, provider)
    if provider.mark != trip.provider_mark:
        raise upstream.refused("it was started with another provider")
    if "error" in returned or not returned.get("code"):
        raise upstream.refused(
            f"it was cancelled or refused there ({what_it_said(returned) or 'no code came back'})"
        )
    identity = upstream.identify(trips.ask_for(returned["state"], browser, trip.fresh), returned)
    if identity.auth_time is None:
        return Arrival(provider, trip, identity, None)
    signed_in_ms, skew_ms = identity.auth_time * 1000, upstream.SKEW_SECONDS * 1000
    if trip.fresh and signed_in_ms >= trip.started_ms - skew_ms:
        # It was asked for, so it came after the start, whatever the provider's clock says.
        signed_in_ms = max(signed_in_ms + 999, trip.started_ms + 1)
    elif trip.fresh and trip.purpose in ("login", "confirm"):
        raise upstream.refused("it did not have you sign in again. Sign out there, and try again")
    return Arrival(provider, trip, identity, signed_in_ms)
