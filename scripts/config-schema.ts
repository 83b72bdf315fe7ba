/** Rewrites the configuration's JSON Schema. Run it after adding a key or a rule. */
import { writeFileSync } from "node:fs";
import { format } from "prettier";
import { configJsonSchema } from "../src/project/config-schema.js";
import { RULE_NAMES } from "../src/rules/catalogue.js";

const text = await format(JSON.stringify(configJsonSchema(RULE_NAMES)), { parser: "json", printWidth: 120 });
writeFileSync(new URL("../schemas/pyimport.schema.json", import.meta.url), text);
