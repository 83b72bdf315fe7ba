/** From an exception to the one thing that is wrong. */
import type { Failure } from "../simulator/run.js";
import { explainBadAll } from "./causes/bad-all.js";
import { explainCycle } from "./causes/circular-import.js";
import { explainOtherCopy } from "./causes/duplicate-module.js";
import { explainImplicitRelative } from "./causes/implicit-relative-import.js";
import { describeRaise } from "./causes/import-raises.js";
import { explainMisnamedInit } from "./causes/misnamed-init.js";
import { explainModuleCalled } from "./causes/module-called.js";
import { explainModuleNotFound } from "./causes/module-not-found.js";
import { explainNameNotFound } from "./causes/name-not-found.js";
import { explainNotAPackage } from "./causes/not-a-package.js";
import { explainNotOnPath } from "./causes/not-on-path.js";
import { asMissingModule, explainNothingToRun } from "./causes/nothing-to-run.js";
import { explainRelativeImport } from "./causes/relative-import.js";
import { explainClash, explainFatalStartup, explainIntruder } from "./causes/shadowing.js";
import { explainSubmoduleNotImported } from "./causes/submodule-not-imported.js";
import { explainHiddenSubmodule, explainRebind } from "./causes/submodule-rebinds-name.js";
import { explainSyntaxError } from "./causes/syntax-error.js";
import { explainTestNameClash } from "./causes/test-name-clash.js";
import { explainUnboundName } from "./causes/unbound-import-name.js";
import { explainUnloadable } from "./causes/unloadable-file.js";
import { explainWrongCase } from "./causes/wrong-case.js";
import { earlierFailureBehind, failedAttemptNotes, narrowHandlerAround } from "./evidence/handlers.js";
import { either, type Explainer, type Finding, firstAnswer, withNotes } from "./finding.js";
import type { Inquiry } from "./inquiry.js";

/** The first to answer wins, so a cause stands above the symptoms that it can pass for. */
const EXPLAINERS: readonly Explainer[] = [
  explainFatalStartup,
  explainIntruder,
  explainRebind,
  explainHiddenSubmodule,
  explainCycle,
  explainMisnamedInit,
  explainClash,
  explainImplicitRelative,
  explainSubmoduleNotImported,
  explainWrongCase,
  explainNotAPackage,
  explainNotOnPath,
  explainModuleNotFound,
  explainBadAll,
  explainOtherCopy,
  explainNameNotFound,
  explainUnboundName,
  explainRelativeImport,
  explainSyntaxError,
  explainUnloadable,
  explainModuleCalled,
  explainNothingToRun,
  explainTestNameClash,
];

export function findRootCause(failure: Failure, inquiry: Inquiry): Finding {
  const earlier = earlierFailureBehind(failure, inquiry);
  if (earlier) {
    const finding = findRootCause(earlier.failure, inquiry);
    const mayBeIntended = finding.mayBeIntended ?? (earlier.isHandled && finding.rule === "module-not-found");
    return {
      ...finding,
      notes: [earlier.note, ...(finding.notes ?? [])],
      place: finding.place ?? earlier.failure.site ?? undefined,
      mayBeIntended,
    };
  }
  const finding = firstAnswer(EXPLAINERS, asMissingModule(failure, inquiry) ?? failure, inquiry);
  if (!finding) return describeRaise(failure, inquiry);
  const widen = narrowHandlerAround(failure, inquiry);
  return withNotes({ ...finding, ...(widen && either(finding, widen)) }, ...failedAttemptNotes(failure, inquiry));
}
