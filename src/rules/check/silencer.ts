/** The user's say: ignore comments, and the configuration's choice of rules. */
import { memoize } from "../../host/remember.js";
import { applyConfig } from "../../project/config-filter.js";
import { describeUnknownRule } from "../../project/config-names.js";
import { applyIgnores, findIgnores, type Ignore, type UnusedIgnore } from "../../project/ignores.js";
import type { Project } from "../../project/project.js";
import { isRuleName, RULE_NAMES } from "../catalogue.js";
import type { Diagnostic } from "../diagnostic.js";
import { causeKey } from "../finding.js";
import { pathKey } from "../inquiry.js";

export class Silencer {
  private readonly heard: Diagnostic[] = [];

  constructor(private readonly project: Project) {}

  /** With its configured severity; undefined where it is silenced. */
  admit(diagnostic: Diagnostic): Diagnostic | undefined {
    this.heard.push(diagnostic);
    return this.configured(applyIgnores([diagnostic], this.ignoresIn(diagnostic.file)).kept)[0];
  }

  /** Notes on the comments in `files` that have silenced nothing so far. */
  unusedIgnores(files: readonly string[]): Diagnostic[] {
    const { unused } = applyIgnores(this.heard, files.flatMap(this.ignoresIn));
    return this.configured(unused.map((one) => this.describe(one)));
  }

  private configured(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return applyConfig(diagnostics, this.project.config, this.project.world.fs.paths);
  }

  private readonly ignoresIn = memoize((file: string): Ignore[] => {
    const parsed = this.project.world.sources.parse(file);
    return parsed ? findIgnores(file, parsed) : [];
  });

  private describe({ ignore, rule }: UnusedIgnore): Diagnostic {
    const { world } = this.project;
    const { file, line, column, length } = ignore;
    const text = world.sources.parse(file)?.source.lineText(line) ?? "";
    const isMisspelt = rule !== null && !isRuleName(rule);
    const removable = rule !== null && (ignore.rules?.length ?? 0) > 1 ? `\`${rule}\` from the comment` : "the comment";
    return {
      rule: "unused-ignore",
      severity: "info",
      message: rule === null ? "this comment silences nothing" : `this comment silences no \`${rule}\``,
      file,
      line,
      column,
      excerpt: { text, length, label: "unused" },
      notes: isMisspelt ? [describeUnknownRule(rule, RULE_NAMES)] : [],
      help: isMisspelt ? "correct the rule's name" : `remove ${removable}`,
      fixes: [],
      causeKey: causeKey("unused-ignore", `${pathKey(world, file)}:${rule ?? ""}:${text.trim()}`),
    };
  }
}
