"""What every invocation has, whether or not it is a request."""

import time

from aws_lambda_powertools import Logger
from aws_lambda_powertools.metrics import EphemeralMetrics
from aws_lambda_powertools.utilities.typing import LambdaContext

from zeq_auth.service.context import Attempt, Context, Visitor
from zeq_auth.settings import Settings
from zeq_auth.store.keyring import Keyring
from zeq_auth.store.table import Table

logger = Logger()


def new_context(settings: Settings, lambda_context: LambdaContext, visitor: Visitor) -> Context:
    deadline = time.monotonic() + lambda_context.get_remaining_time_in_millis() / 1000
    table, keys = Table(settings.table_name, deadline, time.time), Keyring(settings.secret_arns, deadline)
    return Context(settings, table, keys, time.time_ns, visitor, [], [], Attempt())


def publish(names: list[str]) -> None:
    if names:
        metrics = EphemeralMetrics(namespace="ZeqAuth")
        for name in names:
            metrics.add_metric(name, "Count", 1)
        metrics.flush_metrics()
