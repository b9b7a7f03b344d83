"""The invariants by name, and which of them a wrong answer to a step breaks."""

STAYS_ENDED = "Nothing that was ended works again"
NO_MORE_THAN_SHOWN = "Nothing claims more than it showed and the account still has"
STILL_WORKS = "What should work does"
A_WAY_IN = "No step takes the last way in, unless an admin insists"
RIGHT_PERSON = "Nobody is taken for someone else"
CHAINS_CHECK = "Every chain checks, and tells what happened"
ALL_ARE_TOLD = "Once the worker has run, applications have heard of every ending and change"
NONE_IS_WRONGLY_TOLD = "They hear nothing twice, and nothing that is not so"
HISTORY_IS_TRUE = "The sign-in history tells what happened"

_GUARDED_BY = {
    "INVALID_SESSION": STAYS_ENDED,
    "ACCOUNT_SUSPENDED": STAYS_ENDED,
    "INVALID_OTP": STAYS_ENDED,
    "REGISTRATION_CLOSED": STAYS_ENDED,
    "INVALID_TICKET": STAYS_ENDED,
    "PROVIDER_REFUSED": STAYS_ENDED,
    "LINK_TAKEN": RIGHT_PERSON,
    "EMAIL_TAKEN": RIGHT_PERSON,
    "SUBJECT_TAKEN": RIGHT_PERSON,
    "SUCCEEDED": RIGHT_PERSON,
    "LAST_WAY_IN": A_WAY_IN,
    "INVALID_CREDENTIALS": RIGHT_PERSON,
    "UNKNOWN_PASSKEY": RIGHT_PERSON,
    "NOT_FOUND": RIGHT_PERSON,
    "ASKS_FIRST": RIGHT_PERSON,
}


class BrokenError(AssertionError):
    def __init__(self, promise, how):
        super().__init__(f"{promise}: {how}")
        self.promise = promise


def hold(promise, condition, how):
    if not condition:
        raise BrokenError(promise, how)


def check_answer(code, right_codes):
    """`code` is None for a step that succeeded, and `right_codes` is empty for one that should."""
    if not right_codes:
        hold(STILL_WORKS, code is None, f"the last step was refused with {code}")
    else:
        how = f"the last step got {code or 'through'}, and should get {' or '.join(right_codes)}"
        hold(_GUARDED_BY.get(right_codes[0], NO_MORE_THAN_SHOWN), code in right_codes, how)
