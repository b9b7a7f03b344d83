"""Replacing an API key."""

from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.machines.api_keys import held_rows, machine_of, with_new_key
from zeq_auth.service.signin.confirmation import Confirmation, confirm
from zeq_auth.store.writes import Put


@retry_conflicts
def rotate_key(context: Context, confirmation: Confirmation) -> str:
    (account, _, _), proof = confirm(context, confirmation)
    machine, api_key = with_new_key(machine_of(context, account))
    writes = audit.save(context, account, "key_rotation")
    context.table.commit(*writes, Put(machine), *proof.writes, insist_on=held_rows(account, machine))
    return api_key
