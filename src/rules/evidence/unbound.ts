/** Why a name that a file's text does bind is not there when it is needed. */
import type { ParsedModule, Span } from "../../syntax/ast.js";
import { type Advice, describeException, quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { OR } from "../wording.js";
import {
  type Binding,
  bindingsOf,
  contains,
  globalBindingsOf,
  guardOf,
  isImport,
  MAIN_GUARD,
  opensScope,
  TYPING_GUARD,
} from "./bindings.js";

export function explainIneffectiveBinding(inquiry: Inquiry, file: string | null, name: string): Advice | undefined {
  const parsed = inquiry.parse(file);
  if (file === null || !parsed) return undefined;
  const bindings = bindingsOf(parsed, name);
  const globals = bindings.filter(({ isGlobal }) => isGlobal);
  const binding =
    globals.findLast(({ effect }) => effect === "deletes") ??
    globals.find(({ effect }) => effect === "binds") ??
    globals[0] ??
    bindings.find(({ statement }) => isImport(statement) || opensScope(statement)) ??
    bindings[0];
  return binding && describe(inquiry, file, parsed, name, binding);
}

function describe(
  inquiry: Inquiry,
  file: string,
  parsed: ParsedModule,
  name: string,
  binding: Binding,
): Advice | undefined {
  const { statement, effect, within, isGlobal } = binding;
  const where = (span: Span): string => inquiry.where({ file, source: parsed.source, start: span.start });
  const [at, line] = [where(statement), quoteLine({ source: parsed.source, start: statement.start })];
  const subject = isImport(statement) ? `\`${line}\`` : `the definition of \`${name}\``;
  const advice = (note: string, help: string): Advice => ({ notes: [note], help });
  const scope = within.findLast(opensScope);
  if (effect === "deletes")
    return advice(`${at} deletes it: \`${line}\``, `remove \`${name}\` from the \`del\` at ${at}`);
  if (scope?.kind === "ClassDef") {
    const help = isImport(statement)
      ? `move ${subject} to the top of the file`
      : `reach it through its class, as \`${scope.name}.${name}\``;
    return advice(`${at} binds it inside the class \`${scope.name}\`, not in the module`, help);
  }
  if (scope && isGlobal) {
    return advice(
      `${at} binds it only once \`${scope.name}()\` has run`,
      `call \`${scope.name}()\` first, or give \`${name}\` a value at the top of ${inquiry.show(file)}`,
    );
  }
  if (scope) {
    return advice(
      `${at} binds it inside \`${scope.name}()\`, where only that function sees it`,
      `move ${subject} out of \`${scope.name}()\`, to the top level of ${inquiry.show(file)}`,
    );
  }
  if (effect === "annotates")
    return advice(`${at} only annotates it, which binds nothing`, `give it a value at ${at}: \`${line} = …\``);
  const mainGuard = guardOf(parsed, binding, MAIN_GUARD);
  if (mainGuard) {
    return advice(
      `${at} is under \`if __name__ == "__main__":\`, which does not run on import`,
      `move ${subject} above the \`if\` at ${where(mainGuard)}`,
    );
  }
  const typingGuard = guardOf(parsed, binding, TYPING_GUARD);
  if (typingGuard) {
    return advice(
      `${at} is under \`if TYPE_CHECKING:\`, which Python never runs`,
      `move ${subject} out of the \`if\` at ${where(typingGuard)}`,
    );
  }
  const block = within.at(-1);
  if (!block) return undefined;
  const header = quoteLine({ source: parsed.source, start: block.start });
  const skipped = `${at} binds it, but in a part of \`${header}\` that does not run here`;
  const cure = inquiry.isOwn({ file })
    ? `bind \`${name}\` on every path through ${where(block)}`
    : `provide what ${where(block)} tests for`;
  // The condition is often a flag that the handler of a failed import has set.
  const flags = header.match(/\w+/g) ?? [];
  const setsFlag = (handler: Span): boolean =>
    flags.some((flag) =>
      bindingsOf(parsed, flag).some((set) =>
        set.within.some((outer) => outer.kind === "Try" && contains(outer, handler)),
      ),
    );
  const caught = inquiry
    .events("swallowed")
    .findLast(({ handler }) => handler.file === file && (contains(block, handler) || setsFlag(handler)));
  if (!caught) return advice(skipped, cure);
  return {
    notes: [skipped, `${where(caught.handler)} has caught ${describeException(caught.failure)}`],
    help: `mend the import that fails there${OR}${cure}`,
  };
}

/** A library's name that exists only under some condition. Its other dead ends are not the user's to change. */
export function explainConditionalBinding(inquiry: Inquiry, file: string | null, name: string): Advice | undefined {
  const parsed = inquiry.parse(file);
  const isConditional = (binding: Binding): boolean =>
    binding.within.length > 0 &&
    !binding.within.some(opensScope) &&
    ![MAIN_GUARD, TYPING_GUARD].some((guard) => parsed && guardOf(parsed, binding, guard));
  const binding = parsed && globalBindingsOf(parsed, name).find(isConditional);
  return binding && file !== null ? describe(inquiry, file, parsed, name, binding) : undefined;
}
