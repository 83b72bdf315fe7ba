/** Code for another platform, which is right to fail on this one. */
import type { Project } from "../../project/project.js";
import type { Failure } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import type { Import, ImportFrom } from "../../syntax/ast.js";
import { listImports } from "../../syntax/imports.js";

interface Platform {
  /** Matches `sys.platform`. */
  readonly platform: RegExp;
  /** Modules, and names in the standard library, that only this platform has. */
  readonly only: RegExp;
  /** What a file or folder with code for it is called, between underscores. */
  readonly word?: RegExp;
}

const PLATFORMS: readonly Platform[] = [
  {
    platform: /^win32/,
    only: /^(_?winreg|msvcrt|_winapi|winsound|nt|_overlapped|_msi|msilib|_?wmi|win32\w+|winerror|winrt|winpty|pywintypes|pythoncom|ntsecuritycon|servicemanager|comtypes|py2exe|_?ctypes\.(windll|oledll|WinDLL|OleDLL|WINFUNCTYPE|WinError|HRESULT|FormatError|GetLastError|[gs]et_last_error|COMError)|os\.(startfile|add_dll_directory|O_BINARY)|signal\.(SIGBREAK|CTRL_\w+)|subprocess\.(STARTUPINFO|STARTF_\w+|CREATE_\w+|DETACHED_PROCESS|SW_HIDE)|asyncio\.(Windows\w+|ProactorEventLoop))$/,
    word: /^(win|win32|win64|windows|nt|msvc)$/,
  },
  {
    platform: /^(?!win32)/,
    only: /^(posix|fcntl|termios|pwd|grp|resource|syslog|readline|_curses|_posixsubprocess|uvloop|os\.(fork|setsid|killpg|get[eu]*[ug]id|uname|mkfifo|chown)|signal\.SIG(KILL|HUP|ALRM|CHLD|PIPE|QUIT|USR[12]|WINCH)|socket\.AF_UNIX|select\.poll)$/,
    word: /^(posix|unix)$/,
  },
  {
    platform: /^darwin/,
    only: /^(_scproxy|objc|AppKit|Foundation|Cocoa|Quartz|CoreFoundation|PyObjCTools|py2app|select\.(kqueue|kevent|KQ_\w+))$/,
    word: /^(darwin|mac|macos|macosx|osx|cocoa)$/,
  },
  { platform: /^linux/, only: /^(pyinotify|systemd|select\.(epoll|EPOLL\w+))$/, word: /^linux$/ },
  { platform: /bsd/, only: /(?!)/, word: /^(free|open|net)?bsd$/ },
  { platform: /^emscripten/, only: /^(js|pyodide|pyodide_js|pyscript)$/, word: /^(emscripten|pyodide|wasm)$/ },
  { platform: /^(android|ios)/, only: /^(android|jnius|_ios_support)$/, word: /^(android|ios)$/ },
  // Other implementations of Python.
  { platform: /(?!)/, only: /^(__pypy__|java|javax|micropython)$/, word: /^(pypy|jython|ironpython)$/ },
];

const ASKS_FOR_PLATFORM =
  /platform|os\.name|version_info|(\b|_)(win(32|dows)?|linux|mac(os)?|darwin|posix|py[23]\d*)(\b|_)/i;

/** Whether what is missing belongs to another platform, or is wanted by a file that is named after one. */
export function needsAnotherPlatform(world: World, { cause, site }: Failure): boolean {
  const foreign = PLATFORMS.filter(({ platform }) => !platform.test(world.interpreter.platform));
  let missing: string;
  if (cause.kind === "module-not-found" && cause.lookup.parent?.owner !== "project") missing = cause.lookup.name;
  else if (cause.kind === "missing-name" && cause.module.owner !== "project") {
    missing = `${cause.module.name}.${cause.name}`;
  } else return false;
  const words = site
    ? world.fs.paths
        .relative(world.projectRoot, site.file)
        .toLowerCase()
        .split(/[\W_]+/)
    : [];
  return foreign.some(({ only, word }) => only.test(missing) || words.some((one) => word?.test(one)));
}

interface ProjectImport {
  readonly importer: string;
  readonly statement: Import | ImportFrom;
}

/** All of a project's imports, by whether they stand behind a question about the platform or version. */
type Imports = Record<"guarded" | "unguarded", ProjectImport[]>;

const sorted = new WeakMap<Project, Imports>();

/** Whether the project imports this file only after it has asked which platform or version it runs on. */
export function isImportedByPlatform(project: Project, file: string): boolean {
  const name = project.moduleOf(file)?.name.split(".").at(-1);
  if (name === undefined) return false;
  const imports = sorted.get(project) ?? sortImports(project);
  sorted.set(project, imports);
  const isNamed = (dotted: string): boolean => dotted.includes(name) && dotted.split(".").includes(name);
  const importsIt = ({ importer, statement }: ProjectImport): boolean =>
    importer !== file && mentions(statement, isNamed);
  return imports.guarded.some(importsIt) && !imports.unguarded.some(importsIt);
}

function sortImports({ files, world }: Project): Imports {
  const imports: Imports = { guarded: [], unguarded: [] };
  for (const importer of files) {
    const parsed = world.sources.parse(importer);
    if (!parsed) continue;
    for (const { statement, guards } of listImports(parsed)) {
      const isGuarded = guards.some(({ test }) => ASKS_FOR_PLATFORM.test(parsed.source.slice(test)));
      imports[isGuarded ? "guarded" : "unguarded"].push({ importer, statement });
    }
  }
  return imports;
}

function mentions(statement: Import | ImportFrom, isNamed: (dotted: string) => boolean): boolean {
  return (
    statement.names.some(({ name }) => isNamed(name)) || (statement.kind === "ImportFrom" && isNamed(statement.module))
  );
}
