"""What a function does before its first request.

Lambda gives a function a whole core while it starts, and only a share of one afterwards. So each handler
names what it uses, and exactly that is loaded here.
"""

import gc
import sys
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Literal

from zeq_auth.settings import SecretName, Settings, on_lambda
from zeq_auth.store import aws, keyring

Need = Literal["TABLE"] | SecretName


def prepare(needs: Sequence[Need]) -> None:
    if not on_lambda():
        return
    # Only WebAuthn needs pyOpenSSL, but botocore would load it, and most of cryptography, in every function.
    sys.modules["urllib3.contrib.pyopenssl"] = None  # type: ignore[assignment]
    # boto3 would load S3's uploader, and multiprocessing, only to look at this one class.
    sys.modules["s3transfer.manager"] = SimpleNamespace(TransferConfig=object)  # type: ignore[assignment]
    try:
        for need in needs:
            if need == "TABLE":
                aws.client("dynamodb")
            else:
                keyring.prepare(Settings.read().secret_arns[need])
        gc.freeze()
    finally:
        gc.enable()
