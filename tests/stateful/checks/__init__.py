"""What is asked of the service after each step. A check takes the model and the world."""

from stateful.checks import accounts, chains, history, holders, succession, telling

AFTER_EACH_STEP = [
    telling.logout_tokens,  # a step that reads mail runs the worker
    holders.sessions,
    holders.families,
    accounts.api_keys,
    accounts.links,
    succession.invitations,
    succession.warnings,
    succession.closed_accounts,
    succession.subjects,
    chains.of_accounts,
    chains.admin_log,
    history.entries,
]
AFTER_THE_WORKER = [telling.logout_tokens, telling.ended_stays, telling.webhook]
