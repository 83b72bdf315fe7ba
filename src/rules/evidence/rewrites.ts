/** Writing an import or an expression differently, and the advice to do so. */
import { joinName, lastName, parentName, relativeName, topName } from "../../finders/dotted-names.js";
import type { Site } from "../../simulator/run.js";
import type { Alias, Import, ImportFrom, Span } from "../../syntax/ast.js";
import { type Advice, quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import type { Remedy, RewriteReason } from "../remedy.js";
import { onOneLine, shortened } from "../wording.js";
import { attributesUsed } from "./attributes.js";
import { packageOf, sourceOf } from "./imports.js";
import { aliasAt, fileSpan, statementAt, writtenName } from "./statements.js";

export function aliasText({ name, asname }: Pick<Alias, "name" | "asname">): string {
  return asname && asname !== name ? `${name} as ${asname}` : name;
}

/** A statement or expression as it should read. */
export interface Rewrite {
  readonly site: Site;
  readonly span: Span;
  readonly text: string;
  /** The whole of it, for a help line. */
  readonly shown: string;
}

export function rewriteSpan(site: Site, { start, end }: Span, text: string): Rewrite {
  const { source } = site;
  const statement = statementAt(site);
  const whole = statement && statement.start <= start && end <= statement.end ? statement : { start, end };
  const shown = source.slice({ start: whole.start, end: start }) + text + source.slice({ start: end, end: whole.end });
  return { site, span: { start, end }, text, shown: shortened(onOneLine(shown)) };
}

/**
 * The import at `site` with `to` in place of `from`, a leading part of its module's name. `to` may be relative.
 * A plain `import` goes on binding the name that it bound, wherever one statement can do that.
 */
export function redirectImport(site: Site | null, from: string, to: string): Rewrite | undefined {
  const statement = statementAt(site);
  const written = writtenName(site);
  if (!site || !statement || !written || !`${written}.`.startsWith(`${from}.`)) return undefined;
  const target = to + written.slice(from.length);
  if (statement.kind === "ImportFrom") return rewriteSpan(site, statement.moduleSpan, target);
  const alias = aliasAt(site, statement);
  if (!alias) return undefined;
  const asname = alias.asname ?? (written.includes(".") ? null : written);
  if (!to.startsWith(".") && !(asname === lastName(target) && target.includes(".") && statement.names.length === 1)) {
    return rewriteSpan(site, alias, aliasText({ name: target, asname }));
  }
  const [dots = ""] = /^\.*/.exec(target) ?? [];
  const path = target.slice(dots.length);
  return replaceAlias(
    site,
    statement,
    alias,
    `from ${dots}${parentName(path)} import ${aliasText({ name: lastName(path), asname })}`,
  );
}

/** As `redirectImport`, but for full names, and a relative import stays relative where it can. */
export function retargetImport(site: Site, from: string, to: string): Rewrite | undefined {
  const statement = statementAt(site);
  if (statement?.kind !== "ImportFrom" || statement.level === 0) return redirectImport(site, from, to);
  const target = to + sourceOf(statement, site.module).slice(from.length);
  return rewriteSpan(site, statement.moduleSpan, relativeName(target, packageOf(site.module)));
}

/** Whether `redirectImport` leaves the rest of the file working: `import a.b` binds `a`, which nothing else can. */
export function keepsBinding(site: Site | null): boolean {
  const statement = statementAt(site);
  const alias = site && statement?.kind === "Import" ? aliasAt(site, statement) : undefined;
  return !alias || alias.asname !== null || !alias.name.includes(".");
}

/** Takes one alias out of an import statement, and puts a whole statement in its place. */
export function replaceAlias(site: Site, statement: Import | ImportFrom, alias: Alias, replacement: string): Rewrite {
  const head = statement.kind === "Import" ? "import" : `from ${site.source.slice(statement.moduleSpan)} import`;
  const keep = (aliases: Alias[]): string => (aliases.length > 0 ? `${head} ${aliases.map(aliasText).join(", ")}` : "");
  const at = statement.names.indexOf(alias);
  const [before, after] = [statement.names.slice(0, at), statement.names.slice(at + 1)];
  const parts =
    statement.kind === "Import" ? [keep(before), replacement, keep(after)] : [keep([...before, ...after]), replacement];
  const text = parts.filter(Boolean).join("; ");
  return { ...rewriteSpan(site, statement, text), shown: replacement };
}

/** Spells the last part of the dotted `name` differently in the import at `site`, relative or not. */
export function respellImport(site: Site | null, name: string, spelling: string): Rewrite | undefined {
  const statement = statementAt(site);
  if (site && statement?.kind === "ImportFrom" && statement.level > 0) {
    const parts = statement.module.split(".");
    const at = parts.lastIndexOf(lastName(name));
    return at < 0
      ? undefined
      : rewriteSpan(site, statement.moduleSpan, ".".repeat(statement.level) + parts.with(at, spelling).join("."));
  }
  const target = joinName(parentName(name), spelling);
  const alias = site && statement?.kind === "Import" ? aliasAt(site, statement) : undefined;
  if (!site || !alias) return redirectImport(site, name, target);
  const respelt = target + alias.name.slice(name.length);
  // Keep the old binding only where the file goes on to use it.
  const isUsed = !alias.asname && attributesUsed(site, alias.name).length > 0 && alias.name === topName(name);
  return rewriteSpan(site, alias, aliasText({ name: respelt, asname: isUsed ? alias.name : alias.asname }));
}

/** Points a from-import's `name` at another module, or at another name. */
export function redirectName(
  site: Site | null,
  name: string,
  module: string | null,
  newName: string = name,
): Rewrite | undefined {
  const statement = statementAt(site);
  const alias = statement?.kind === "ImportFrom" ? statement.names.find((each) => each.name === name) : undefined;
  if (!site || !alias || statement?.kind !== "ImportFrom") return undefined;
  const text = aliasText({ name: newName, asname: alias.asname ?? (module === null ? null : name) });
  return module === null
    ? rewriteSpan(site, alias, text)
    : replaceAlias(site, statement, alias, `from ${module} import ${text}`);
}

export function rewriteRemedy(reason: RewriteReason, ...rewrites: Rewrite[]): Extract<Remedy, { kind: "rewrite" }> {
  const replacements = rewrites.map(({ site, span, text }) => ({
    file: site.file,
    start: span.start,
    end: span.end,
    text,
  }));
  return { kind: "rewrite", reason, replacements };
}

/** "write `…`", where the line is the user's to change; `otherwise` where there is no such line. */
export function adviseRewrite(
  inquiry: Inquiry,
  reason: RewriteReason,
  rewrite: Rewrite | undefined,
  otherwise: string,
): Advice {
  if (!rewrite) return { help: otherwise };
  if (inquiry.isOwn(rewrite.site))
    return { help: `write \`${rewrite.shown}\``, remedies: [rewriteRemedy(reason, rewrite)] };
  return { help: `${inquiry.where(rewrite.site)} should say \`${rewrite.shown}\`, not \`${quoteLine(rewrite.site)}\`` };
}

export function adviseImport(inquiry: Inquiry, site: Site, statement: string): Advice {
  const where = site.file === "<string>" ? "first" : `to the imports of ${inquiry.show(site.file)}`;
  return { help: `add \`${statement}\` ${where}`, remedies: [{ kind: "add-import", statement, use: fileSpan(site) }] };
}
