"""The process in which a release's service runs, for releases.py. It ends with its input."""

import contextlib
import pickle
import sys
import traceback

import time_machine

import zeq_auth
from zeq_local import stack

for module in (zeq_auth, stack):
    assert module.__file__.startswith(sys.argv[1]), f"{module.__file__} is not the release's."


class Host(contextlib.ExitStack):
    def open(self, *arguments):
        self._stack = self.enter_context(stack.Stack(*arguments))

    def request(self, *arguments, **options):
        reply = self._stack.request(*arguments, **options)
        return reply.status, reply.headers, reply.body

    def invoke(self, function, event):
        return self._stack.invoke(function, event)


host, answers = Host(), sys.stdout.buffer
sys.stdout = sys.stderr  # the functions log there
with contextlib.suppress(EOFError):
    while True:
        now, action, arguments, options = pickle.load(sys.stdin.buffer)
        try:
            with time_machine.travel(now, tick=False):
                answer = None, getattr(host, action)(*arguments, **options)
        except Exception:
            answer = traceback.format_exc(), None
        pickle.dump(answer, answers)
        answers.flush()
