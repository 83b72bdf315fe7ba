import type { With, WithItem } from "../../syntax/ast.js";
import type { Machine } from "../machine.js";
import { asRaised, type Raised } from "../raised.js";
import {
  type Instance,
  is,
  peek,
  positional,
  STDLIB_RESULT,
  type Suspended,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { assign } from "./assignment.js";
import { findMember } from "./attributes.js";
import { explore, NORMAL, skip, weaken, type Flow } from "./branches.js";
import { awaitValue, call } from "./calls.js";
import { escape } from "./escape.js";
import { evaluate } from "./expressions.js";
import { runGuarded, catches, mayComeUnseen, noteSwallowed } from "./handlers.js";
import { type Truth, truthOf } from "./operators.js";
import { rememberCaught } from "./raising.js";
import { executeBlock } from "./statements.js";

type Body = (entered: Value) => Flow;

export function executeWith(m: Machine, node: With, from: number = 0): Flow {
  const item: WithItem | undefined = node.items[from];
  if (item === undefined) return executeBlock(m, node.body);
  const manager = evaluate(m, item.context);
  const body: Body = (entered) => {
    if (item.target !== null) assign(m, item.target, entered);
    return executeWith(m, node, from + 1);
  };
  if (is(manager, "suspended") && manager.flavour === "context" && !manager.isSpent)
    return underGenerator(m, manager, body);
  if (is(manager, "instance")) {
    if (manager.type === m.types.get("suppress")) return underSuppress(m, node, manager, body);
    const [enter, exit] = ["enter", "exit"].map(
      (name) => findMember(manager.type, `__${name}__`) ?? findMember(manager.type, `__a${name}__`),
    );
    if (enter !== undefined && exit !== undefined) return underMethods(m, manager, enter, exit, body);
  }
  escape(m, manager);
  if (is(manager, "unknown") && manager.isFromStdlib) return body(STDLIB_RESULT);
  return closing(
    m,
    () => body(UNKNOWN),
    () => undefined,
  );
}

/** Runs the body, then `exit`, which says whether it swallows the exception. */
function closing(m: Machine, body: () => Flow, exit: (raised: Raised | null) => Truth): Flow {
  let flow: Flow;
  try {
    flow = body();
  } catch (thrown) {
    const raised = asRaised(thrown);
    const isSwallowed = exit(raised);
    if (isSwallowed === false || (isSwallowed === undefined && raised.standing === "exit")) throw raised;
    if (isSwallowed === undefined) m.postpone(raised);
    return NORMAL;
  }
  exit(null);
  return flow;
}

function underMethods(m: Machine, manager: Instance, enter: Value, exit: Value, body: Body): Flow {
  const entered = awaitValue(m, call(m, enter, positional(manager)));
  return closing(
    m,
    () => body(entered),
    (raised) => {
      const details =
        raised === null
          ? [null, null, null]
          : [raised.value.tag === "instance" ? raised.value.type : UNKNOWN, rememberCaught(raised), UNKNOWN];
      const result = awaitValue(m, call(m, exit, positional(manager, ...details)));
      return is(result, "unknown") && result.isFromStdlib ? false : truthOf(result);
    },
  );
}

function underSuppress(m: Machine, node: With, manager: Instance, body: Body): Flow {
  const listed = peek(manager.fields.entries.get("exceptions"));
  const types = is(listed, "list") ? listed.items : [UNKNOWN];
  const site = m.frame.siteOf(node.items[0]?.context ?? node);
  const ending = runGuarded(
    m,
    () => types,
    () => body(UNKNOWN),
  );
  const { raised } = ending;
  const uncaught = ending.pending.filter((possible) => catches(types, possible) === false);
  for (const possible of uncaught) m.postpone(possible);
  const mayEndEarly =
    uncaught.length < ending.pending.length || types.some((type) => mayComeUnseen(type, ending, node.body));
  if (mayEndEarly) weaken(m, ending.lateChanges);
  if (raised === null) return mayEndEarly ? ending.flow | NORMAL : ending.flow;
  const truth = catches(types, raised);
  if (truth === true) noteSwallowed(m, raised, site, node.body);
  else if (truth === false && !mayEndEarly) throw raised;
  else m.postpone(raised);
  return NORMAL;
}

/** A `@contextmanager`: the body runs at the generator's `yield`, so its exceptions meet the generator's handlers. */
function underGenerator(m: Machine, manager: Suspended, body: Body): Flow {
  const { frame, uncertainty } = m;
  let flow: Flow | undefined;
  manager.isSpent = true;
  manager.run((entered) => {
    const generatorFrame = m.frame;
    m.frame = frame;
    flow ??= 0;
    try {
      flow |= body(entered);
    } finally {
      m.frame = generatorFrame;
    }
    if (m.uncertainty > uncertainty) flow |= NORMAL;
    return true;
  });
  if (flow === undefined) return explore(m, [() => body(UNKNOWN), skip]);
  return flow === 0 ? NORMAL : flow;
}
