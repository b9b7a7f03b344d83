"""What a race's other processes and threads do."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

from support import workers

# A race has these as its test's stack has them.
SETTINGS = "SUCCESSION", "PROVIDERS", "PUBLIC_URL"


def send_together(settings, requests):
    os.environ.update(settings)
    return workers.send_together(requests)


def work_together(api, count):
    together = threading.Barrier(count)

    def work(_):
        together.wait(timeout=120)
        api.work()

    with ThreadPoolExecutor(count) as threads:
        list(threads.map(work, range(count)))
