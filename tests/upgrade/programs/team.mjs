// A program written for the JavaScript SDK of 0.2.0: tsx team.mjs SDK_MODULE URL. Never edit it to suit a change.

import assert from "node:assert/strict";
import { createHmac } from "node:crypto";

const { checkChain, mintedCredential, ZeqAuthClient } = await import(process.argv[2]);
const [ann, bob] = [new ZeqAuthClient(process.argv[3]), new ZeqAuthClient(process.argv[3])];
const minted = () => mintedCredential("kepler orbits winter starlight");

function codeOf(secret) {
  const bits = [...secret].map((each) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(each).toString(2).padStart(5, "0"));
  const key = Buffer.from(bits.join("").match(/.{8}/g).map((byte) => Number.parseInt(byte, 2)));
  const step = Buffer.alloc(8);
  step.writeUInt32BE(Math.floor(Date.now() / 30_000), 4);
  const digest = createHmac("sha1", key).update(step).digest();
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

await ann.signUp("Ann", minted);
const { admin } = ann;
const { url } = await admin.invite({ display_name: "Bob", username: "bob", groups: ["staff"], days: 2 });
await admin.revokeInvitation((await admin.invite()).id);
assert.equal((await bob.invitation(url)).username, "bob");
const { zid, credential } = await bob.signUp("", minted, { invitation: url });
const login = { zid, equation: credential.equation };
assert.deepEqual((await admin.invitations()).map((each) => each.state).sort(), ["revoked", "spent"]);
await bob.setDisplayName("Robert");
assert.deepEqual((await bob.verifySession(bob.token)).groups, ["staff"]);

let codes = await bob.factors.confirmTotp(codeOf((await bob.factors.startTotp({ login })).secret));
await assert.rejects(bob.signIn(login), { code: "SECOND_FACTOR_REQUIRED" });
await bob.signIn(login, { askSecondFactor: () => ({ otp: codes[0] }) });
codes = await bob.factors.replaceBackupCodes({ login, otp: codes[1] });
assert.equal((await bob.factors.removeTotp({ login, otp: codes[0] })).totp, false);
await bob.signIn(login);

const found = [];
for await (const person of admin.people({ q: "rob", group: "staff" })) found.push(person.zid);
assert.deepEqual(found, [zid]);
assert.equal((await admin.peoplePage({ limit: 1 })).accounts.length, 1);
await admin.updatePerson("bob", { email: "bob@example.com", sign_out: true });
assert.equal((await bob.verifySession(bob.token)).valid, false);
assert.equal((await admin.person("bob@example.com")).display_name, "Robert");

const { client_id } = await admin.createClient({ name: "Ledger", redirect_uris: ["https://app.example/cb"] });
assert.ok((await admin.updateClient(client_id, { allowed_groups: ["staff"], rotate_secret: true })).client_secret);
assert.deepEqual((await admin.clients())[0].allowed_groups, ["staff"]);
await admin.deleteClient(client_id);
await admin.deletePerson("bob");
await assert.rejects(bob.signIn(login), { code: "INVALID_CREDENTIALS" });
assert.ok((await checkChain(await admin.log())).seq > 5);
console.log("done");
