import type { Failure } from "../../simulator/run.js";
import { launchCommand, sameLaunch } from "../evidence/commands.js";
import type { Finding } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { OR } from "../wording.js";

export function explainTestNameClash({ cause, message }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "tool") return undefined;
  const { file } = cause;
  const { paths } = inquiry;
  const isNamesake = (other: string): boolean =>
    other !== file && paths.basename(other) === paths.basename(file) && message.includes(other);
  const earlier = inquiry.run.loaded.findLast((module) => module.file !== null && isNamesake(module.file));
  const launch = sameLaunch(inquiry, { words: [...sameLaunch(inquiry).words, "--import-mode=importlib"] });
  const rename =
    paths.basename(file) === "conftest.py"
      ? "give the folders of the two different names"
      : `give ${inquiry.show(file)} a name of its own`;
  return {
    rule: "test-name-clash",
    message: earlier?.file
      ? `pytest imports both ${inquiry.show(earlier.file)} and ${inquiry.show(file)} as \`${earlier.name}\``
      : `pytest has given the module name of ${inquiry.show(file)} to another file already`,
    subject: inquiry.key(file),
    place: { file },
    notes: [
      "pytest names a file from the first folder above it that has no __init__.py, and sys.modules holds one module for a name",
    ],
    help: `${rename}${OR}let pytest name files by their paths: ${launchCommand(inquiry, launch)}`,
    remedies: [launch],
  };
}
