"""Events in, responses out."""

import gc

from zeq_auth.settings import on_lambda

# Imports make many objects that live for good, and searching them for garbage is a tenth of a cold start.
# Every handler imports this first, and `startup.prepare` turns the search on again.
if on_lambda():
    gc.disable()
