/** docs/developers/tutorial.md, followed to the letter. Only the ports differ, and the test's service stands for `make run`. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { dirname, join } from "node:path";
import { giveCredential } from "./interop-support.ts";
import { expect, test } from "./support/fixtures.ts";
import { REPOSITORY, VENV_BIN } from "./support/service.ts";
import { expectHeading, press } from "./support/steps.ts";

const read = (path: string) => readFileSync(join(REPOSITORY, path), "utf8");
const TUTORIAL = read("docs/developers/tutorial.md");
const blocks = (language: string) =>
  [...TUTORIAL.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, text = ""]) => text);

function printed(output: string, label: string): string {
  const value = new RegExp(`^${label}\\s+(.+)$`, "m").exec(output)?.[1];
  if (!value) throw new Error(`No ${label} in:\n${output}`);
  return value;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

test("the tutorial quotes the example's own lines", () => {
  expect(blocks("python")).toHaveLength(3);
  for (const quoted of blocks("python")) expect(read("examples/web_app.py")).toContain(quoted);
});

test("the tutorial leads to sign-in, a page for one group, and sign-out", async ({
  page,
  serve,
  otherOrigins,
}, info) => {
  test.slow();
  const [service, port, cwd] = [await serve(), await freePort(), info.outputPath("repository")];
  const origin = `http://127.0.0.1:${port}`;
  otherOrigins.push(origin);
  mkdirSync(cwd);
  symlinkSync(dirname(VENV_BIN), join(cwd, ".venv"));
  symlinkSync(join(REPOSITORY, "examples"), join(cwd, "examples"));
  // What the tutorial installs is pinned for the tests already.
  const env = { ...process.env, ZEQ_URL: service.url, ZEQ_HOME: cwd, PIP_NO_INDEX: "1", no_proxy: "*" };
  const values: Record<string, string> = { 8000: String(port) };
  const bash = (script: string) => [
    "-ec",
    `. .venv/bin/activate\n${script.replace(/YOUR_\w+|8000/g, (name) => values[name] ?? name)}`,
  ];
  const run = (script: string) => execFileSync("bash", bash(script), { cwd, env, stdio: "pipe" }).toString();
  const follow = (name: string) => page.getByRole("link", { name, exact: true }).click();
  async function expectPromised(heading: string) {
    expect(TUTORIAL).toContain(`"${heading}"`);
    await expectHeading(page, heading);
  }

  const [makeRun, signUp = "", register = "", start = "", joinGroup = "", ...others] = blocks("sh");
  expect([makeRun, others]).toEqual(["make run\n", []]);
  const account = run(signUp);
  const held = { zid: printed(account, "ZID"), equation: printed(account, "Your equation:") };
  const client = run(register);
  values.YOUR_ZID = held.zid;
  values.YOUR_CLIENT_ID = printed(client, "Client id");
  values.YOUR_SECRET = printed(client, "Secret");

  const flask = spawn("bash", bash(start), { cwd, env, detached: true, stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  flask.stderr.on("data", (chunk) => {
    log += chunk;
  });
  try {
    await expect.poll(() => log, { timeout: 120_000 }).toContain(`Running on ${origin}`);
    await page.goto(origin);
    await follow("Sign in");
    await giveCredential(page, held);
    await press(page, "Deny");
    await expect(page.getByRole("heading")).toContainText("Sign-in failed");
    await follow("Sign in");
    await press(page, "Allow");
    await expectPromised("Hello, Admin");
    await follow("Staff page");
    await expectPromised("This page is for staff only");

    run(joinGroup);
    await press(page, "Sign out");
    await expectHeading(page, "You are not signed in");
    await follow("Staff page");
    await giveCredential(page, held);
    await expectPromised("Welcome to the staff page");

    const next = [...TUTORIAL.matchAll(/`(zeq admin .*?)`/g)].map(([, command]) => command);
    expect(run(next.join("\n"))).toMatch(/#invitation=.*Allowed group.*Trusted/s);
  } finally {
    if (flask.pid && flask.exitCode === null) process.kill(-flask.pid);
  }
});
