/** Writes src/sdk/openapi.ts, the types of every described route. */

import { readFile, writeFile } from "node:fs/promises";
import openapiTS, { astToString } from "openapi-typescript";
import { parse } from "yaml";

const at = (path) => new URL(path, import.meta.url);
// "One of these fields is required" would make the whole type `unknown`, so it is left to the service.
const onlyRequires = (choice) => Object.keys(choice).join() === "required";
const description = parse(await readFile(at("../../../docs/openapi.yaml"), "utf8"), (key, value) =>
  key === "anyOf" && value.every(onlyRequires) ? undefined : value,
);
const types = await openapiTS(description, { defaultNonNullable: false });
await writeFile(at("../src/sdk/openapi.ts"), astToString(types));
