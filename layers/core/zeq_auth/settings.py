"""The template's parameters, as a function gets them. No other file reads the environment."""

import math
import os
import re
from typing import Literal, NamedTuple, Self, get_args

SecretName = Literal["ACCOUNT_KEY", "DECOY_SECRET", "SESSION_SECRET", "OIDC_KEY", "OUTBOX_KEY", "SMTP_URL"]
LimitName = Literal[
    "REGISTER_PER_MINUTE",
    "LOGIN_PER_MINUTE",
    "SALT_PER_MINUTE",
    "REISSUE_PER_HOUR",
    "CREDENTIAL_CHECKS_PER_MINUTE",
    "AUTHORIZATIONS_PER_MINUTE",
    "JOIN_MAILS_PER_DAY",
]
_SECRETS, _LIMITS = get_args(SecretName), get_args(LimitName)
# Each is in the variable that has its name in capitals.
_IN_EVERY_FUNCTION = """
    Registration SecondFactor Succession Providers MailFrom JoinDomains JoinMailsPerDay SessionDays
    SessionIdleMinutes BrandName BrandColor SignInWays ShowZeqPM ShowDeveloperTools SupportContact
    AllowedOrigins TrustedProxies RegisterPerMinute LoginPerMinute SaltPerMinute ReissuePerHour
    CredentialChecksPerMinute AuthorizationsPerMinute SignInHistoryDays
"""


def on_lambda() -> bool:
    return "AWS_LAMBDA_INITIALIZATION_TYPE" in os.environ


class Settings(NamedTuple):
    table_name: str
    secret_arns: dict[SecretName, str]
    # Empty means the origin of each request.
    public_url: str
    allowed_origins: tuple[str, ...]
    trusted_proxies: tuple[str, ...]
    open_registration: bool
    # optional, admins or everyone.
    second_factor: str
    session_seconds: int
    # 0 means no limit.
    idle_seconds: int
    # 0 means no history.
    history_days: int
    brand_name: str
    brand_color: str
    # Those that the pages lead with. Empty means all.
    sign_in_ways: tuple[str, ...]
    show_zeqpm: bool
    show_developer_tools: bool
    support_contact: str
    succession: bool
    providers: bool
    # Empty means no mail.
    mail_from: str
    # ("*",) means any.
    join_domains: tuple[str, ...]
    limits: dict[LimitName, int]
    # Only the function that registers is given these two.
    genesis_code: str | None
    rescue_code: str | None

    @classmethod
    def read(cls) -> Self:
        given = os.environ
        return cls(
            table_name=given["TABLE_NAME"],
            secret_arns={name: given[f"{name}_ARN"] for name in _SECRETS},
            public_url=given["PUBLIC_URL"],
            allowed_origins=_listed(given["ALLOWED_ORIGINS"]),
            trusted_proxies=_listed(given["TRUSTED_PROXIES"]),
            open_registration=given["REGISTRATION"] == "open",
            second_factor=given["SECOND_FACTOR"],
            # CloudFormation's numbers can have fractions.
            session_seconds=int(float(given["SESSION_DAYS"]) * 24 * 3600),
            idle_seconds=int(float(given["SESSION_IDLE_MINUTES"]) * 60),
            history_days=math.ceil(float(given["SIGN_IN_HISTORY_DAYS"])),
            brand_name=given["BRAND_NAME"].strip() or "Zeq Auth",
            brand_color=given["BRAND_COLOR"],
            sign_in_ways=_listed(given["SIGN_IN_WAYS"]),
            show_zeqpm=given["SHOW_ZEQ_PM"] == "true",
            show_developer_tools=given["SHOW_DEVELOPER_TOOLS"] == "true",
            support_contact=given["SUPPORT_CONTACT"].strip(),
            succession=given["SUCCESSION"] == "true",
            providers=given["PROVIDERS"] == "true",
            mail_from=given["MAIL_FROM"],
            join_domains=_listed(given["JOIN_DOMAINS"]),
            limits={name: int(float(given[name])) for name in _LIMITS},
            genesis_code=given.get("GENESIS_CODE"),
            rescue_code=given.get("RESCUE_CODE"),
        )

    def __repr__(self) -> str:
        return "Settings"  # it holds the two codes


class Deployment(NamedTuple):
    """The stack as its operator set it, for the one function that shows that."""

    stack: str
    region: str
    parameters: dict[str, str]

    @classmethod
    def read(cls) -> Self:
        given = os.environ
        parameters = {
            name: given[re.sub("(?<=[a-z])(?=[A-Z])", "_", name).upper()]
            for name in _IN_EVERY_FUNCTION.split()
        }
        parameters |= dict(
            each.partition("=")[::2] for each in given["OTHER_PARAMETERS"].split() if "=" in each
        )
        return cls(given["POWERTOOLS_SERVICE_NAME"], given["AWS_REGION"], parameters)


def _listed(text: str) -> tuple[str, ...]:
    return tuple(filter(None, text.replace(" ", "").split(",")))
