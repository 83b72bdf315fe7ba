/** Django imports a project by the names in its settings, through more indirection than the evaluator can follow. */
import { lastName, parentName } from "../../finders/dotted-names.js";
import { attributeValue } from "../evaluate/attributes.js";
import { perhaps } from "../evaluate/branches.js";
import { escape } from "../evaluate/escape.js";
import { catching } from "../evaluate/handlers.js";
import { searchPathOf } from "../imports/package-path.js";
import { importModule } from "../imports/protocol.js";
import type { Machine } from "../machine.js";
import { is, type Model, peek, type Value } from "../values/values.js";
import { requestHere } from "./importlib.js";
import { fieldOf, type ModuleModel } from "./model.js";

/** These run the system checks, which load the URL configuration. */
const CHECKING_COMMANDS = ["check", "runserver", "migrate", "makemigrations"];

function load(m: Machine, name: string): Value {
  return importModule(m, name, requestHere(m, name));
}

function loadSettings(m: Machine): Value | undefined {
  const name = peek(m.environ.entries.get("DJANGO_SETTINGS_MODULE"));
  return typeof name === "string" && name !== "" ? load(m, name) : undefined;
}

function loadPart(m: Machine, app: string, part: string): void {
  if (m.finder.findSpec(part, searchPathOf(m, load(m, app))?.folders ?? []) !== null) load(m, `${app}.${part}`);
}

/** An entry names a package, or the class that configures one. Gives the package. */
function loadApp(m: Machine, entry: string): Value | undefined {
  if (parentName(entry) === "" || !/^[A-Z]/.test(lastName(entry))) return (loadPart(m, entry, "apps"), entry);
  const config = fieldOf(load(m, parentName(entry)), lastName(entry));
  return config === undefined ? undefined : attributeValue(m, config, "name");
}

/** `apps.populate`: every app, then every app's models, then what the admin site discovers. */
function populate(m: Machine, entries: readonly Value[]): void {
  const apps = entries
    .map((entry) => (typeof entry === "string" ? loadApp(m, entry) : undefined))
    .filter((app) => typeof app === "string");
  for (const app of apps) loadPart(m, app, "models");
  if (entries.includes("django.contrib.admin")) for (const app of apps) loadPart(m, app, "admin");
}

const setUp: Model = (m) => {
  const [apps, conf] = [load(m, "django.apps"), load(m, "django.conf")];
  for (const name of ["django.urls", "django.utils.log"]) load(m, name);
  // From here on they are in a state that we have not followed.
  escape(m, fieldOf(apps, "apps"));
  escape(m, fieldOf(conf, "settings"));
  const listed = fieldOf(loadSettings(m), "INSTALLED_APPS");
  if (!is(listed, "list") || !listed.isExact) m.unseenImporters.add("*");
  if (!is(listed, "list")) return null;
  if (listed.isExact) populate(m, listed.items.slice());
  else perhaps(m, () => populate(m, listed.items.slice()));
  return null;
};

const executeFromCommandLine: Model = (m, [given], keywords) => {
  const [command = "help", ...options] = m.launch.args;
  const isOwnCommandLine = given === undefined || given === fieldOf(m.sys, "argv");
  if (!isOwnCommandLine || options.some((option) => /^--(?:settings|pythonpath|help)|^-h/.test(option)))
    return undefined;
  // Help is given even where the settings fail.
  const isHelp = /^(?:help|version|start|-)/.test(command);
  const settings = isHelp ? catching(m, "ImportError", () => loadSettings(m) ?? null).value : loadSettings(m);
  if (!is(settings, "module")) return undefined;
  setUp(m, [], keywords);
  const urls = fieldOf(settings, "ROOT_URLCONF");
  if (typeof urls === "string" && CHECKING_COMMANDS.includes(command) && !options.includes("--skip-checks"))
    load(m, urls);
  return undefined;
};

export const DJANGO: ModuleModel = { functions: { setup: setUp } };
export const DJANGO_MANAGEMENT: ModuleModel = { functions: { execute_from_command_line: executeFromCommandLine } };
