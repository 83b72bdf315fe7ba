import type { Call, Statement } from "../../syntax/ast.js";
import { flatten, literalOf, literalVariables } from "../literals.js";
import { at, entriesOf, stringsOf, valuesOf } from "./data.js";
import { assignments, linesOf } from "./ini.js";
import { type Manifest, rootsOfPackageFolders } from "./manifest.js";

/** Lists often reach `setup()` by way of code that is no literal, so their own names count too. */
const REQUIREMENTS_NAME = /requi|reqs|deps|depend|extras/i;

/** Reads the literal arguments of `setup()`. Undefined for a setup.py that is just a module with that name. */
export function readSetupPy(body: readonly Statement[], file: string): Partial<Manifest> | undefined {
  const statements = flatten(body).flatMap((statement) =>
    statement.kind === "FunctionDef" ? flatten(statement.body.statements()) : [statement],
  );
  const call = statements.map(setupCallIn).find(Boolean);
  if (!call || !statements.some(importsPackagingTool)) return undefined;
  const variables = literalVariables(statements);
  const keywords = literalOf(call, variables);
  const found = at(keywords, "packages");
  const extensions = at(keywords, "ext_modules");
  return {
    name: stringsOf(at(keywords, "name"))[0],
    requiresPython: stringsOf(at(keywords, "python_requires"))[0],
    isInstallable: true,
    roots: rootsOfPackageFolders(entriesOf(at(keywords, "package_dir"))),
    packages: [...stringsOf(found), ...stringsOf(at(found, "include"))],
    requirements: [...entriesOf(keywords), ...variables]
      .filter(([name]) => REQUIREMENTS_NAME.test(name))
      .flatMap(([, value]) => [value, ...valuesOf(value)].flatMap(stringsOf)),
    entryPoints: entryPointsIn(at(keywords, "entry_points")).map(([name, target]) => ({ name, target, file })),
    builtFiles: stringsOf(at(keywords, "use_scm_version.write_to")),
    // The second look is for a list that passes through `cythonize()`.
    builtModules: [...valuesOf(extensions), ...valuesOf(at(extensions, "0"))].flatMap((extension) =>
      stringsOf(at(extension, "name") ?? at(extension, "0")),
    ),
  };
}

/** setuptools takes a table of groups, each a list or lines of text; or the whole as the text of an INI file. */
function entryPointsIn(value: unknown): [name: string, target: string][] {
  const lines = [value, ...valuesOf(value)].flatMap(stringsOf).flatMap(linesOf);
  return assignments(lines.filter((line) => !line.trimStart().startsWith("#")));
}

function setupCallIn(statement: Statement): Call | undefined {
  if (statement.kind !== "Expr" || statement.value.kind !== "Call") return undefined;
  const { func } = statement.value;
  const name = func.kind === "Name" ? func.id : func.kind === "Attribute" ? func.attr : undefined;
  return name === "setup" ? statement.value : undefined;
}

function importsPackagingTool(statement: Statement): boolean {
  const isTool = (module: string): boolean => /setuptools|distutils|skbuild|cx_Freeze/.test(module);
  if (statement.kind === "Import") return statement.names.some((alias) => isTool(alias.name));
  return statement.kind === "ImportFrom" && isTool(statement.module);
}
