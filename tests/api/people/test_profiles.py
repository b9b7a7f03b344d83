from urllib.parse import quote

import pytest

from support.api import NO_PROFILE

PROFILE = {"email": "ann@example.com", "username": "ann", "groups": ["staff", "Équipe rouge"]}


def test_every_check_gives_the_profile_at_once(api, admin, person):
    def seen():
        answers = [api.verify(person.token).json, person.get("account").json, person.login().json]
        answers += [api.authorizer(token)["context"] for token in (person.token, person.api_key)]
        return [{name: answer[name] for name in PROFILE} for answer in answers]

    admin.manage(
        person.zid,
        email=" Ann@Example.COM ",
        username="ANN",
        groups=["staff", " E\u0301quipe rouge", "staff"],
    )
    assert seen() == [PROFILE] * 5
    admin.manage(person.zid, email="", username="", groups=[]).expect()
    assert seen() == [NO_PROFILE] * 5


def test_a_new_credential_keeps_the_profile(api, admin, person):
    admin.manage(person.zid, **PROFILE).expect()
    person = person.with_recovery().changed().reissued()
    assert PROFILE.items() <= api.authorizer(person.api_key)["context"].items()


@pytest.mark.full
@pytest.mark.parametrize(
    ("field", "first", "second"),
    [
        ("email", "ann@example.com", "ANN@EXAMPLE.COM"),
        ("email", "ann@example.com", "ann@example.com."),
        ("email", "max@müller.de", "max@xn--mller-kva.de"),
        ("email", "max@XN--MLLER-KVA.de", "max@mu\u0308ller.de"),
        ("email", "a%41+b/c@example.com", "A%41+b/c@example.com"),
        ("username", "ann", "Ann"),
    ],
)
def test_an_email_or_username_has_one_owner_in_any_spelling(admin, person, field, first, second):
    admin.manage(person.zid, **{field: first}).expect()
    refused = admin.manage(admin.zid, **{field: second})
    assert (refused.outcome, refused["holder"]) == ((409, f"{field.upper()}_TAKEN"), person.zid)
    assert admin.get(f"admin/accounts/{quote(second, safe='')}").expect()["zid"] == person.zid
    admin.manage(person.zid, **{field: second}).expect()


def test_an_email_in_wide_letters_finds_its_owner_and_is_nobody_elses(admin, person):
    wide = "ａｎｎ@ｅｘａｍｐｌｅ。com"
    admin.manage(person.zid, email="ann@example.com").expect()
    assert admin.get(f"admin/accounts/{quote(wide)}").expect()["zid"] == person.zid
    assert "U+FF41 fullwidth" in admin.manage(admin.zid, email=wide).expect(400)["error"]


def test_domains_that_only_look_alike_are_different(admin, person):
    admin.manage(person.zid, email="a@straße.example").expect()
    admin.manage(admin.zid, email="a@strasse.example").expect()


@pytest.mark.parametrize(
    "free",
    [
        lambda admin, old: admin.manage(old.zid, email="", username="other"),
        lambda admin, old: admin.delete(f"admin/accounts/{old.zid}"),
        lambda admin, old: old.confirmed("delete-account"),
    ],
)
def test_they_can_move_to_a_new_account(api, admin, person, free):
    admin.manage(person.zid, **PROFILE).expect()
    free(admin, person).expect()
    new = api.register()
    admin.manage(new.zid, **PROFILE).expect()
    assert admin.get("admin/accounts/ann")["zid"] == new.zid


@pytest.mark.full
@pytest.mark.parametrize(
    "fields",
    [
        *(
            {"email": text}
            for text in ("ann", "@example.com", "a b@example.com", "a@b@example.com", "a@", "a@-b.com")
        ),
        *(
            {"email": text}
            for text in ("Ann <a@example.com>", "a\u200b@example.com", "a@b..com", f"a@{'b.' * 130}com")
        ),
        {"email": "zeq07000000000@auth.example.invalid"},
        *(
            {"username": text}
            for text in ("a b", "a@b", "аnn", "a" * 65, "..", "ZEQ07000000000", "zeq-0123456789ab")
        ),
        *(
            {"groups": groups}
            for groups in (["a,b"], ["a;b"], ["a|b"], [""], ["a\nb"], [1], list(map(str, range(33))))
        ),
    ],
)
def test_a_bad_value_is_refused_by_name(admin, fields):
    reply = admin.manage(admin.zid, **fields)
    assert (reply.outcome, next(iter(fields)) in reply["error"]) == ((400, "INVALID_REQUEST"), True)


def test_people_rename_themselves(api, admin, person):
    for _ in range(2):
        assert person.post("account", {"display_name": " Zoë "}).expect()["display_name"] == "Zoë"
    assert [each["display_name"] for each in admin.get("admin/accounts")["accounts"]] == ["Test", "Zoë"]
    assert person.events() == ["register", "rename"]
    assert (
        api.post("/api/zeq-auth/account", {"display_name": "V"}, token=api.register_v1()["token"]).status
        == 200
    )
