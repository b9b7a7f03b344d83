from contract.cases import case, vary
from contract.world import Call, new_equation


def _login(world):
    equation = new_equation()
    world.v1 = world.api.register_v1(equation)
    return Call({"equation": equation, "zid": world.v1["zid"]})


case("v1Register", lambda w: Call({"displayName": "Test", "equation": new_equation()}), 201)
case("v1Login", _login)
vary("v1Login: wrong equation", {"equation": "y"}, (401, "INVALID_CREDENTIALS"))
case("v1Verify", lambda w: Call({"token": w.v1["token"]}))
case("v1GetProfile", lambda w: Call(token=w.v1["token"]))
case("v1GetProfile: a v3 account", lambda w: Call(token=w.regular.token))
case("v1ExportProfile", lambda w: Call(token=w.v1["token"]))
case("v1GetHealth", lambda w: Call())
case("v1CheckHealth", lambda w: Call())
