import assert from "node:assert/strict";
import { test } from "node:test";
import { reassign } from "../../src/pages/zeqpm/import/columns.ts";
import { toEntries } from "../../src/pages/zeqpm/import/read.ts";
import { isSecretField } from "../../src/pages/zeqpm/model/entry.ts";
import { ANN, BOB, fixture, imported, seeded } from "../fixtures/zeqpm/samples.ts";

const { url } = ANN;
const totp = "otpauth://totp/cafe?secret=JBSWY3DP";

const logins = (...args: Parameters<typeof imported>) =>
  imported(...args).entries.map(({ site, username, password }) => [site, username, password]);

const EXPORTS = {
  Chrome: [ANN, BOB],
  Firefox: [
    {
      site: url,
      username: "ann",
      password: ANN.password,
      notes: "",
      formActionOrigin: "https://cafe.example",
      guid: "{7c9e6679-7425-40de-944b-e07fc1f90ae7}",
      timeCreated: "1700000000000",
    },
    { site: url, username: "bob", password: BOB.password, notes: "" },
  ],
  Safari: [{ ...ANN, totp }, BOB],
  Bitwarden: [
    { ...ANN, totp, folder: "Food", type: "login", fields: "PIN: 0042", reprompt: "0" },
    { ...BOB, type: "login", reprompt: "0" },
  ],
  "1Password": [
    { ...ANN, totp, Archived: "false", Tags: "food" },
    { ...BOB, Archived: "false" },
  ],
  LastPass: [
    { ...ANN, totp, grouping: "Food", fav: "0" },
    { ...BOB, fav: "0" },
  ],
  KeePassXC: [
    { ...ANN, totp, Group: "Root/Food", Icon: "0", Created: "2024-01-02T03:04:05Z" },
    { ...BOB, Group: "Root/Food", Icon: "0" },
  ],
  KeePass: [ANN, BOB],
  RoboForm: [
    { ...ANN, totp, Folder: "/Food", RfFieldsV2: `User ID$,,,txt,ann\nTOTP KEY$,,,txt,${totp}` },
    BOB,
  ],
  Keeper: [{ ...ANN, totp, Folder: "Food", PIN: "0042" }, BOB],
  Enpass: [{ ...ANN, totp, "*PIN": "0042" }, BOB],
  "Proton Pass": [
    { ...ANN, totp, type: "login", email: "ann@example.com", createTime: "1700000000", vault: "Food" },
    { ...BOB, type: "login" },
  ],
  NordPass: [
    { ...ANN, folder: "Food", type: "password" },
    { ...BOB, type: "password" },
  ],
  Dashlane: [{ ...ANN, totp, username2: "ann@example.com", category: "Food" }, BOB],
  "Zoho Vault": [
    { ...ANN, totp, SecretType: "Web Account", CustomData: "PIN:0042\n", "Folder Name": "Food" },
    { ...BOB, SecretType: "Web Account" },
  ],
};

for (const [exporter, entries] of Object.entries(EXPORTS)) {
  test(`a ${exporter} export is read whole`, () => {
    const csv = imported(fixture(`${exporter.toLowerCase().replace(" ", "-")}.csv`));
    assert.deepEqual(csv.entries, entries);
    assert.deepEqual([csv.exporter, csv.ambiguous, csv.remarks], [exporter, false, {}]);
    assert.equal(csv.guesses.length > 0, ["Keeper", "Enpass"].includes(exporter));
  });
}

test("Bitwarden’s JSON is read whole, and its secrets are masked", () => {
  const { entries, remarks, exporter, guesses } = imported(fixture("bitwarden.json"));
  const card = { "card cardholderName": "Ann", "card number": "4111111111111111", "card code": "012" };
  assert.deepEqual(entries, [
    { ...ANN, totp, folder: "Food", fields: "PIN: 0042", "other addresses": "https://tea.example/" },
    { ...BOB, passwordHistory: '[{"password":"older"}]', passkeys: '[{"keyValue":"AAAA"}]' },
    { site: "Card", username: "", password: "", notes: "", ...card },
  ]);
  assert.deepEqual([exporter, guesses, remarks], ["Bitwarden", [], { passkey: [2], noPassword: [3] }]);
});

test("extra fields that hold secrets are masked, and others are not", () => {
  const secret = [
    "RfFieldsV2",
    "CustomData",
    "*Answer",
    "Pwd",
    "cvc",
    "card number",
    "card code",
    "passkeys",
  ];
  secret.push(
    "passwordHistory",
    "sshKey privateKey",
    "custom_fields",
    "field Question",
    "Column 4",
    "Secret Host",
    "password (2)",
  );
  assert.deepEqual(
    secret.filter((name) => !isSecretField(name)),
    [],
  );
  assert.deepEqual(
    ["site", "url", "notes", "folder", "timePasswordChanged", "zipcode"].filter(isSecretField),
    [],
  );
});

const MAIL = '"Mail","Username","ann","Password","s3cret"';
const LAYOUTS: [
  name: string,
  text: string,
  exporter: string | undefined,
  logins: string[][],
  guess: boolean,
][] = [
  [
    "Enpass’s first row is no header",
    `${MAIL}\n"Shop","Username","bob","Password","hunter2"`,
    "Enpass",
    [
      ["Mail", "ann", "s3cret"],
      ["Shop", "bob", "hunter2"],
    ],
    true,
  ],
  ["Enpass with one row", MAIL, "Enpass", [["Mail", "ann", "s3cret"]], true],
  [
    "Enpass that starts with a note",
    `"Wifi","in the attic"\n${MAIL}`,
    "Enpass",
    [
      ["Wifi", "", ""],
      ["Mail", "ann", "s3cret"],
    ],
    true,
  ],
  [
    "Enpass with its old legend",
    `"Title","Field","Value","Field","Value",.........,"Note"\n${MAIL},""`,
    "Enpass",
    [["Mail", "ann", "s3cret"]],
    true,
  ],
  [
    "KeePass’s backslashes",
    '"Account","Login Name","Password","Web Site","Comments"\n"Bank","ann","a\\\\b\\"c","https://bank.example","n"',
    "KeePass",
    [["Bank", "ann", 'a\\b"c']],
    false,
  ],
  [
    "KeePass’s columns with no escapes",
    '"Account","Login Name","Password","Web Site"\n"Bank","ann","a\\b""c",""',
    "KeePass",
    [["Bank", "ann", 'a\\b"c']],
    false,
  ],
  [
    "KeePass’s columns from a spreadsheet",
    "Account,Login Name,Password,Web Site\nBank,ann,a\\\\b,",
    "KeePass",
    [["Bank", "ann", "a\\\\b"]],
    true,
  ],
  [
    "backslashes in another export",
    '"name","url","username","password"\n"a","","u","x\\\\y"',
    "Chrome",
    [["a", "u", "x\\\\y"]],
    false,
  ],
  [
    "RoboForm’s short header",
    "Name,Url,Login,Pwd,Note\nShop,,ann,'=1,",
    "RoboForm",
    [["Shop", "ann", "'=1"]],
    false,
  ],
  [
    "RoboForm’s apostrophes",
    "Name,Url,Login,Pwd,RfFieldsV2\na,,'@ann,'=1\nb,,u,''x\nc,,u,'x",
    "RoboForm",
    [
      ["a", "@ann", "=1"],
      ["b", "u", "'x"],
      ["c", "u", "'x"],
    ],
    false,
  ],
  [
    "Keeper with one row",
    '"Work","Shop","ann","pw1","https://shop.example","",""',
    "Keeper",
    [["Shop", "ann", "pw1"]],
    true,
  ],
  [
    "Keeper with a row that reads like a header",
    '"","Shop","ann","pw1","","",""\n"","Router","user","password","","",""',
    "Keeper",
    [
      ["Shop", "ann", "pw1"],
      ["Router", "user", "password"],
    ],
    true,
  ],
  [
    "Proton Pass with only an email",
    "type,name,url,email,username,password\nlogin,Shop,https://shop.example,ann@example.com,,pw1",
    "Proton Pass",
    [["Shop", "ann@example.com", "pw1"]],
    false,
  ],
  [
    "Zoho’s general CSV",
    '"Secret Name","Secret URL","Notes"\n"Shop","","","ann","pw1"',
    "Zoho Vault",
    [["Shop", "ann", "pw1"]],
    true,
  ],
  [
    "a colon in a Zoho password",
    'Secret Name,SecretData,CustomData\nShop,"User Name:ann\r\nPassword: a:b \r\n",',
    "Zoho Vault",
    [["Shop", "ann", " a:b "]],
    false,
  ],
  [
    "Dashlane’s old export",
    '"Shop","https://shop.example","ann","pw1",""',
    undefined,
    [["Shop", "ann", "pw1"]],
    true,
  ],
  [
    "three bare columns",
    "Shop;ann;p,w\nBank;bob;x",
    undefined,
    [
      ["Shop", "ann", "p,w"],
      ["Bank", "bob", "x"],
    ],
    true,
  ],
  [
    "a space after each comma",
    "name, url, username, password\nShop, , ann, pw1",
    "Chrome",
    [["Shop", " ann", " pw1"]],
    true,
  ],
  [
    "Chrome’s columns and one more",
    "name,url,username,password,secret\nShop,,ann,a,b",
    undefined,
    [["Shop", "ann", "a"]],
    true,
  ],
  [
    "a header with labels in Enpass’s places",
    "Label,Username,Kind,Password\nShop,ann,x,pw1",
    undefined,
    [["", "ann", "pw1"]],
    true,
  ],
];

for (const [name, text, exporter, expected, guess] of LAYOUTS) {
  test(`${name}: ${guess ? "read as a guess" : "recognised"}`, () => {
    const file = imported(text);
    assert.deepEqual(logins(text), expected);
    assert.deepEqual([file.exporter, file.guesses.length > 0], [exporter, guess]);
  });
}

test("random values survive KeePass’s escapes", () => {
  const pick = seeded();
  const value = () => Array.from({ length: pick([0, 1, 3, 8]) }, () => pick([...'""\\\\,\nn é'])).join("");
  for (let round = 0; round < 300; round++) {
    const rows = ["a", "b"].map((site) => [site, value(), value()]);
    const lines = [["Account", "Login Name", "Password", "Web Site"], ...rows].map((row) =>
      row.map((cell) => `"${cell.replace(/["\\]/g, "\\$&")}"`).join(),
    );
    assert.deepEqual(logins(lines.join("\r\n")), rows, JSON.stringify(lines));
  }
});

test("the person can overrule the layout, the delimiter and the escapes", () => {
  assert.deepEqual(imported("Titel;Kennwort\nBank;x", { layout: "header" }).sheet.columns, [
    "Titel",
    "Kennwort",
  ]);
  assert.deepEqual(logins("Site,user,hunter2", { layout: "bare" }), [["Site", "user", "hunter2"]]);
  assert.deepEqual(logins("a,b,c;u;p", { delimiter: ";" }), [["a,b,c", "u", "p"]]);
  assert.deepEqual(logins("Bank,ann,a\\\\b", { escapes: "backslash" }), [["Bank", "ann", "a\\b"]]);
});

test("columns can be given to other fields, and none is lost", () => {
  const file = imported("pw1,ann,Shop,x");
  const mapping = reassign(reassign(file.mapping, "password", ["Column 1"]), "notes", []);
  assert.deepEqual(toEntries(file, mapping).entries, [
    { site: "", username: "ann", password: "pw1", notes: "", "Column 3": "Shop", "Column 4": "x" },
  ]);
});

test("a password that is an address or a label is pointed out", () => {
  assert.deepEqual(imported("name,password\na,https://a.example\nb,Password\nc,fine").remarks, {
    misplaced: [2, 3],
  });
});

const KEEPASS = '"Account","Login Name","Password","Web Site","Comments"\r\n';
for (const [name, password, note, right, guess] of [
  ["a note that ends in a quote", "pw", String.raw`say \"hi\"`, ["pw", 'say "hi"'], false],
  [
    "encoded line breaks",
    String.raw`a\\r\\nb`,
    String.raw`one\r\n\"two\"`,
    [String.raw`a\r\nb`, 'one\r\n"two"'],
    false,
  ],
  [
    "both kinds of quote",
    String.raw`a\\b`,
    String.raw`say \"hi\", or ""bye""`,
    ["a\\b", 'say "hi", or "bye"'],
    true,
  ],
  ["a lone backslash", String.raw`a\nb\"`, String.raw`C:\temp`, [String.raw`a\nb"`, "C:\\temp"], true],
  ["plain CSV’s backslash before a quote", String.raw`a\""b`, "", [String.raw`a\"b`, ""], true],
] as const) {
  test(`KeePass with ${name}`, () => {
    const { entries, guesses } = imported(
      `${KEEPASS}"Bank","ann","${password}","","${note}"\r\n"Shop","bob","x","",""\r\n`,
    );
    assert.deepEqual(
      entries.map((entry) => [entry.password, entry.notes]),
      [right, ["x", ""]],
    );
    assert.equal(guesses.length > 0, guess);
  });
}

for (const [header, row, said] of [
  ["Title,Login,CurrentPassword,Url", "Shop,ann,pw1,URL", "The password is taken from “CurrentPassword”."],
  [
    "Title,action_url,origin_url,username_element,username_value,password_element,password_value",
    "Shop,https://shop.example/post,URL,user,ann,,pw1",
    "The web address is taken from “origin_url”, not “action_url”.",
  ],
  [
    "Site Name,Old Password,Password Hint,NewPassword,current password,User E-mail,Login URLs,2FA",
    "Shop,old,hint,new,pw1,ann,URL",
    "The password is taken from “current password”, not “NewPassword”.",
  ],
  [
    "name,password,PASSWORD_TEXT,email,SiteUserName,hostname",
    "Shop,,pw1,a@b.example,ann,URL",
    "“SiteUserName”",
  ],
  ["Title,Username,Remember password,UserPassword,Url", "Shop,ann,yes,pw1,URL", "“UserPassword”."],
  ["name,url,user,password,Wifi Password,Icon URL", "Shop,URL,ann,pw1,other,x", "no export that ZeqPM knows"],
] as const) {
  test(`the columns ${header} are guessed, and the guess is told`, () => {
    const { entries, guesses } = imported(`${header}\n${row.replace("URL", url)}`);
    assert.deepEqual(
      entries.map((entry) => [entry.site, entry.username, entry.password, entry.url]),
      [["Shop", "ann", "pw1", url]],
    );
    assert.ok(guesses.join(" ").includes(said), guesses.join(" "));
  });
}

test("a column about a password is not taken for one", () => {
  const about = [
    "password_element",
    "PasswordHint",
    "timePasswordChanged",
    "Old Password",
    "HasPassword",
    "Encrypted Password",
    "Bypass",
  ];
  for (const column of about) {
    const { entries, remarks } = imported(`name,user,${column}\nShop,ann,x`);
    assert.deepEqual([entries[0]?.password, entries[0]?.[column], remarks], ["", "x", { noPassword: [2] }]);
  }
});

test("a first row of poor passwords is not taken for column names", () => {
  assert.deepEqual(logins("Shop,user1,password1"), [["Shop", "user1", "password1"]]);
  assert.deepEqual(logins("My bank,user,mypassword\nShop,bob,hunter").length, 2);
  assert.deepEqual(logins("Router,admin user,pass\nShop,bob,hunter").length, 2);
});

test("Bitwarden’s JSON is found amid other text, but not inside a value", () => {
  const json = Buffer.from(fixture("bitwarden.json")).toString();
  for (const [before, after, line] of [
    ["Passwords, May\r\n\r\n", "", 3],
    ["$ bw export --raw ", "\n$ ", 1],
  ] as const) {
    const { entries, guesses } = imported(before + json + after);
    assert.deepEqual(entries, imported(json).entries);
    assert.deepEqual(guesses, [`Bitwarden’s JSON starts on line ${line}. The text around it is left out.`]);
  }
  assert.throws(() => imported(`Passwords\n${json.slice(0, 300)}`), /cut short/);
  assert.throws(() => imported('Passwords\n<?xml version="1.0"?>\n<a>b,c</a>'), /looks like XML/);
  for (const text of [
    'name\tpassword\tnote\na\tb\t{"items": []}',
    'name,password,note\na,b,"\n{""items"": []}"',
  ]) {
    assert.deepEqual(logins(text), [["a", "", "b"]]);
  }
});
