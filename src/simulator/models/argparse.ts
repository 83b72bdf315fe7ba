/** A script that needs arguments and gets none exits with its usage, before any later import. */
import { noteFatal } from "../evaluate/handlers.js";
import type { Model, Value } from "../values/values.js";
import { builtinInstance, type ModuleModel, type TypeModel } from "./model.js";

const needsArguments = new WeakSet<object>();

function markIf(isNeeded: boolean, parser: Value | undefined): undefined {
  if (isNeeded && typeof parser === "object" && parser !== null) needsArguments.add(parser);
  return undefined;
}

const addArgument: Model = (_, [parser, name], keywords) => {
  const count = keywords.get("nargs") ?? 1;
  const isPositional =
    typeof name === "string" && !name.startsWith("-") && (typeof count === "number" || count === "+");
  return markIf(isPositional || keywords.get("required") === true, parser);
};

const addChoice: Model = (_, [parser], keywords) => markIf(keywords.get("required") === true, parser);

const parseArguments: Model = (m, [parser, given = null], keywords) => {
  const isLacking =
    typeof parser === "object" && parser !== null && needsArguments.has(parser) && m.launch.args.length === 0;
  if (isLacking && given === null && keywords.size === 0) noteFatal(m, "exit for want of arguments");
  return undefined;
};

export const ARGUMENT_PARSER: TypeModel = {
  methods: {
    add_argument: addArgument,
    add_argument_group: (_, [parser]) => parser,
    add_subparsers: addChoice,
    add_mutually_exclusive_group: addChoice,
    parse_args: parseArguments,
    parse_known_args: parseArguments,
  },
};

export const ARGPARSE: ModuleModel = { functions: { ArgumentParser: (m) => builtinInstance(m, "ArgumentParser", {}) } };
