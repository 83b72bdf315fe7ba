import { NO_CACHE, type Cache } from "./cache.js";
import { interpreterChoices, type InterpreterRequest } from "./choose-interpreter.js";
import type { Interpreter } from "./interpreter.js";
import { probeCore } from "./probe/core.js";
import { interpreterFrom } from "./probe/probed-interpreter.js";
import { UserError } from "./user-error.js";

/** Chooses the interpreter and asks it about itself. With none to be had, a UserError says where we looked. */
export function findInterpreter(request: InterpreterRequest, cache: Cache = NO_CACHE): Interpreter {
  const looked: string[] = [];
  for (const choice of interpreterChoices(request)) {
    if (choice.kind !== "found") {
      looked.push(`${choice.label}: ${choice.note}`);
      if (choice.kind === "unusable") break;
      continue;
    }
    const probed = probeCore(choice.target, request, cache);
    if (typeof probed !== "string") return interpreterFrom(probed, choice.label, request.fs, cache);
    looked.push(`${choice.label}: ${choice.target.program} cannot be used: ${probed}`);
    break;
  }
  throw new UserError("found no Python interpreter to use", [
    ...looked.map((line) => `looked at ${line}`),
    "help: name an interpreter or a virtual environment with --python, as in --python .venv or --python python3.12",
  ]);
}
