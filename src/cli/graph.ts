import { buildGraph } from "../graph/build.js";
import { type Graph, isUnder, type Origin } from "../graph/model.js";
import { viewOf, type ViewOptions } from "../graph/view.js";
import { UserError } from "../host/user-error.js";
import { Project } from "../project/project.js";
import { renderDot } from "../report/graph/dot.js";
import type { GraphReport } from "../report/graph/graph-report.js";
import { renderGraphJson } from "../report/graph/json.js";
import { renderMermaid } from "../report/graph/mermaid.js";
import { renderGraphText } from "../report/graph/text.js";
import { closestSpelling } from "../rules/spelling.js";
import { counted, displayPath } from "../rules/wording.js";
import { type Context, openContext } from "./context.js";
import type { GraphOptions } from "./options.js";
import { complain, outputStyle, print } from "./output.js";
import { progressLine } from "./progress.js";
import { isTerminal, STDOUT } from "./streams.js";

const RENDERERS = { text: renderGraphText, json: renderGraphJson, dot: renderDot, mermaid: renderMermaid };
const COUNT = /^\d+$/;

/** A graph is a picture, not a test: it exits with 0 whatever its cycles do. */
export async function runGraph(paths: readonly string[], options: GraphOptions): Promise<number> {
  requireSense(options);
  const context = await openContext(options, paths);
  const { fs, cwd, env, config, interpreter, world } = context;
  const selection = paths.map((path) => fs.realPath(fs.paths.resolve(cwd, path)));
  const project = new Project(world, config, selection);
  const whole = buildGraph(project, { cwd, env, onProgress: progressLine() });
  for (const [file, problem] of project.problems)
    complain(`warning: passed over ${displayPath(file, cwd)}: ${problem}\n`);

  const graph = viewOf(whole, viewOptions(whole, project, context, options));
  const isNarrowed = Boolean(paths.length > 0 || options.focus || options.fold || options.cycles);
  const report: GraphReport = { graph, interpreter, cwd, isNarrowed };
  if (options.format === "html") print((await import("./graph-page.js")).graphPage(context, paths, report));
  else print(RENDERERS[options.format](report, outputStyle()));
  return 0;
}

function requireSense({ depth, focus, fold, format }: GraphOptions): void {
  if (format === "html" && isTerminal(STDOUT)) {
    throw new UserError("the page is for a browser, and would fill the terminal", [
      "help: write it to a file: pyimport graph --format html > graph.html",
    ]);
  }
  if (depth !== undefined && !focus) {
    throw new UserError("--depth counts imports from a module, and none was named", [
      `help: add --focus MODULE; or, to show packages only ${counted(depth, "level")} deep, use --fold ${depth}`,
    ]);
  }
  if (fold?.some((word) => COUNT.test(word) && Number(word) === 0)) {
    throw new UserError("--fold 0 would leave nothing to show", [
      "help: --fold 1 shows each top-level package as one node",
    ]);
  }
}

function viewOptions(graph: Graph, project: Project, context: Context, options: GraphOptions): ViewOptions {
  const { focus = [], depth = Infinity, fold = [], thirdParty, stdlib, cycles = false } = options;
  const origins: Origin[] = ["project"];
  if (thirdParty) origins.push("third-party", "missing");
  if (stdlib) origins.push("stdlib");
  return {
    isSelected: (file) => project.isSelected(file),
    origins,
    focus: focus.map((word) => nameIn(graph, word, "--focus", context)),
    depth,
    fold: {
      packages: fold.filter((word) => !COUNT.test(word)).map((word) => nameIn(graph, word, "--fold", context)),
      depth: Math.min(...fold.filter((word) => COUNT.test(word)).map(Number)),
    },
    onlyCycles: cycles,
  };
}

/** The user may give a module's name, or the path of its file or folder. */
function nameIn({ modules }: Graph, word: string, option: string, { fs, cwd }: Context): string {
  if (modules.some((module) => isUnder(module, word))) return word;
  const path = fs.realPath(fs.paths.resolve(cwd, word));
  const atPath = modules.find(({ file }) => file === path || file === fs.paths.join(path, "__init__.py"));
  if (atPath) return atPath.name;
  const names = modules.map(({ name }) => name);
  const meant = names.find((name) => name.endsWith(`.${word}`)) ?? closestSpelling(word, names);
  throw new UserError(`${option} names \`${word}\`, and the graph has no such module`, [
    meant ? `help: did you mean \`${meant}\`?` : "help: `pyimport graph --format json` lists the modules",
  ]);
}
