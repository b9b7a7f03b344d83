"""What is asked of the service after each step. A check takes the model and the world."""

from stateful.checks import accounts, chains, holders

AFTER_EACH_STEP = [
    holders.sessions,
    holders.families,
    accounts.api_keys,
    chains.of_accounts,
    chains.admin_log,
]
