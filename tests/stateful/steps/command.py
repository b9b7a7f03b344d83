"""A browser hands a session over to the `zeq` command."""

from dataclasses import dataclass

from stateful.model.access import RefusedError, is_stale, refuse_if, signed_in
from stateful.model.standing import WORKS
from stateful.model.state import Pending, need
from stateful.steps.step import Step, a_pending, a_session
from support.oidc import CHALLENGE, VERIFIER

_CODE_SECONDS = 60
# These leave open whether a code that was made before them still works.
_OF_THE_BROWSER_ALONE = "a sign-out", "a new sign-in", "a sign-out at an application", "an ID token alone"


@dataclass(frozen=True)
class AskForCode(Step):
    session: str
    code: str
    weight = 5
    is_about_providers = True
    # So that another step fits before the code expires.
    seconds_taken = 1

    @classmethod
    def propose(cls, model, random):
        return cls(a_session(model, random).name, model.new_name("c"))

    def predict(self, model):
        session, account = signed_in(model, self.session)
        refuse_if(SIGN_IN_AGAIN=is_stale(model, session))
        model.pending[self.code] = Pending(
            name=self.code,
            purpose="command",
            made=model.now,
            who=account.name,
            session=self.session,
            evidence=session.evidence,
        )

    def perform(self, world):
        code = world.post("command-code", {"code_challenge": CHALLENGE}, self.session)["code"]
        world.pending[self.code] = world.owners[self.session], code


@dataclass(frozen=True)
class RedeemCode(Step):
    code: str
    session: str
    weight = 10
    is_about_providers = True

    @classmethod
    def propose(cls, model, random):
        return cls(a_pending(model, random, "command").name, model.new_name("s"))

    def predict(self, model):
        code = model.half_done(self.code, "command")
        browser, account = model.sessions[code.session], model.accounts[code.who]
        refuse_if(INVALID_TICKET=model.now - code.made >= _CODE_SECONDS)
        model.trying = code.who
        refuse_if(INVALID_TICKET=code.spent)
        if browser.ended_by and browser.ended_by not in _OF_THE_BROWSER_ALONE:
            raise RefusedError("INVALID_TICKET")
        need(browser.standing == WORKS and browser.evidence.sure <= code.evidence.sure and not code.doubted)
        code.spent = True
        account.chain.append("login command")
        model.start_session(self.session, account, browser.evidence)
        session = model.sessions[self.session]
        session.in_browser, session.of_command, session.dormant = False, True, browser.dormant

    def perform(self, world):
        who, code = world.pending[self.code]
        reply = world.post("command-login", {"code": code, "code_verifier": VERIFIER})
        world.keep_session(self.session, who, reply)
