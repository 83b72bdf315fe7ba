import type { Failure } from "../../simulator/run.js";
import { kindOfFile } from "../../finders/path-finder.js";
import { pythonVersion } from "../evidence/libraries.js";
import type { Finding } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { shellCommand } from "../shell.js";

export function explainUnloadable({ cause }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "unloadable") return undefined;
  const { file, detail } = cause;
  return {
    rule: "unloadable-file",
    message: `${inquiry.show(file)} is found, but cannot be loaded`,
    subject: inquiry.key(file),
    culprit: file,
    notes: [detail],
    help: cure(inquiry, file),
  };
}

function cure(inquiry: Inquiry, file: string): string {
  const { fs, interpreter } = inquiry.world;
  const shown = inquiry.show(file);
  const read = fs.read(file);
  if (!read.ok && read.problem === "denied") {
    return interpreter.platform === "win32"
      ? `give yourself the right to read ${shown}`
      : `make it readable: ${shellCommand(["chmod", "a+r", shown])}`;
  }
  if (kindOfFile(file) !== "bytecode") return `replace ${inquiry.show(fs.archiveOf(file) ?? file)} with a sound copy`;
  return `bytecode suits only the Python that wrote it: delete ${shown} if it is a leftover, or compile its source again with Python ${pythonVersion(inquiry)}`;
}
