/** Names that moved within the standard library, left it, or joined it. Keys are `module.name`. */

export interface NameChange {
  /** The first version with the change, such as "3.10"; "3" for all of Python 3. */
  readonly version: string;
  readonly change: "moved" | "removed" | "added";
  /** For `moved`, the dotted name of an equal replacement; otherwise advice in words. */
  readonly instead?: string;
}

type Entry = readonly [key: string, change: NameChange];

function moved(version: string, from: string, to: string, names: string): Entry[] {
  return names.split(/\s+/).map((name) => [`${from}.${name}`, { version, change: "moved", instead: `${to}.${name}` }]);
}

function renamed(version: string, key: string, instead: string): Entry {
  return [key, { version, change: "moved", instead }];
}

function removed(version: string, key: string, instead: string): Entry {
  return [key, { version, change: "removed", instead }];
}

function added(version: string, module: string, names: string, instead?: string): Entry[] {
  return names.split(/\s+/).map((name) => [`${module}.${name}`, { version, change: "added", instead }]);
}

const COLLECTION_ABCS = `AsyncGenerator AsyncIterable AsyncIterator Awaitable Callable Collection Container Coroutine
  Generator Hashable ItemsView Iterable Iterator KeysView Mapping MappingView MutableMapping MutableSequence MutableSet
  Reversible Sequence Set Sized ValuesView`;

export const NAME_CHANGES: ReadonlyMap<string, NameChange> = new Map([
  ...moved("3", "urllib", "urllib.parse", "quote quote_plus unquote unquote_plus urlencode"),
  ...moved("3", "urllib", "urllib.request", "getproxies pathname2url url2pathname urlopen urlretrieve"),
  renamed("3", "itertools.izip", "builtins.zip"),
  renamed("3", "itertools.imap", "builtins.map"),
  renamed("3", "itertools.ifilter", "builtins.filter"),
  renamed("3", "itertools.izip_longest", "itertools.zip_longest"),
  renamed("3", "itertools.ifilterfalse", "itertools.filterfalse"),
  renamed("3", "os.getcwdu", "os.getcwd"),
  renamed("3", "string.letters", "string.ascii_letters"),
  renamed("3", "string.lowercase", "string.ascii_lowercase"),
  renamed("3", "string.uppercase", "string.ascii_uppercase"),
  renamed("3", "sys.maxint", "sys.maxsize"),
  removed("3", "string.maketrans", "str.maketrans"),
  removed("3.8", "cgi.escape", "html.escape"),
  ...moved("3.8", "cgi", "urllib.parse", "parse_qs parse_qsl"),
  removed("3.8", "platform.linux_distribution", "the distro package"),
  renamed("3.8", "time.clock", "time.perf_counter"),
  renamed("3.9", "base64.decodestring", "base64.decodebytes"),
  renamed("3.9", "base64.encodestring", "base64.encodebytes"),
  ...moved("3.9", "fractions", "math", "gcd"),
  ...moved("3.10", "collections", "collections.abc", COLLECTION_ABCS),
  removed("3.11", "asyncio.coroutine", "async def"),
  removed("3.11", "inspect.formatargspec", "inspect.signature"),
  removed("3.11", "inspect.getargspec", "inspect.getfullargspec or inspect.signature"),
  renamed("3.12", "configparser.SafeConfigParser", "configparser.ConfigParser"),
  removed("3.12", "importlib.find_loader", "importlib.util.find_spec"),
  removed("3.12", "locale.format", "locale.format_string"),
  removed("3.12", "pkgutil.ImpImporter", "importlib"),
  removed("3.12", "ssl.wrap_socket", "ssl.SSLContext.wrap_socket"),
  removed("3.13", "unittest.makeSuite", "unittest.TestLoader.loadTestsFromTestCase"),
  ...["Bytes", "Ellipsis", "NameConstant", "Num", "Str"].map((name) => removed("3.14", `ast.${name}`, "ast.Constant")),
  removed("3.14", "pkgutil.find_loader", "importlib.util.find_spec"),
  removed("3.14", "pkgutil.get_loader", "importlib.util.find_spec"),
  ...added("3.9", "functools", "cache", "functools.lru_cache(maxsize=None)"),
  ...added("3.9", "asyncio", "to_thread"),
  ...added("3.9", "math", "lcm"),
  ...added("3.9", "typing", "Annotated", "typing_extensions"),
  ...added("3.10", "dataclasses", "KW_ONLY"),
  ...added("3.10", "itertools", "pairwise"),
  ...added("3.10", "types", "EllipsisType NoneType UnionType"),
  ...added("3.10", "typing", "Concatenate ParamSpec TypeAlias TypeGuard is_typeddict", "typing_extensions"),
  ...added("3.11", "asyncio", "Runner TaskGroup timeout"),
  ...added("3.11", "contextlib", "chdir"),
  ...added("3.11", "datetime", "UTC", "datetime.timezone.utc"),
  ...added("3.11", "enum", "StrEnum", "a class that derives from str and enum.Enum"),
  ...added("3.11", "hashlib", "file_digest"),
  ...added(
    "3.11",
    "typing",
    "LiteralString Never NotRequired Required Self TypeVarTuple Unpack assert_never assert_type dataclass_transform reveal_type",
    "typing_extensions",
  ),
  ...added("3.12", "itertools", "batched"),
  ...added("3.12", "typing", "TypeAliasType override", "typing_extensions"),
  ...added("3.13", "copy", "replace"),
  ...added("3.13", "typing", "NoDefault ReadOnly TypeIs", "typing_extensions"),
  ...added("3.13", "warnings", "deprecated", "typing_extensions"),
]);

/** Names that programs use as if they were built in, with the import that binds each. */
export const CUSTOMARY_IMPORTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Counter: "from collections import Counter",
    Decimal: "from decimal import Decimal",
    Enum: "from enum import Enum",
    OrderedDict: "from collections import OrderedDict",
    Path: "from pathlib import Path",
    dataclass: "from dataclasses import dataclass",
    defaultdict: "from collections import defaultdict",
    deque: "from collections import deque",
    namedtuple: "from collections import namedtuple",
    np: "import numpy as np",
    partial: "from functools import partial",
    pd: "import pandas as pd",
    plt: "import matplotlib.pyplot as plt",
    reduce: "from functools import reduce",
    reload: "from importlib import reload",
    sleep: "from time import sleep",
    sns: "import seaborn as sns",
    tf: "import tensorflow as tf",
    tk: "import tkinter as tk",
    ...Object.fromEntries(
      ["Any", "Callable", "Dict", "List", "Optional", "TYPE_CHECKING", "Tuple", "TypeVar", "Union"].map((name) => [
        name,
        `from typing import ${name}`,
      ]),
    ),
  }),
);

/** What Python 3 has in place of Python 2's built-in names. */
export const PYTHON2_BUILTINS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    StandardError: "Exception",
    basestring: "str",
    execfile: "runpy.run_path",
    long: "int",
    raw_input: "input",
    unichr: "chr",
    unicode: "str",
    xrange: "range",
  }),
);

const WINDOWS_NAMES = new Set(
  `asyncio.ProactorEventLoop asyncio.WindowsProactorEventLoopPolicy asyncio.WindowsSelectorEventLoopPolicy ctypes.WinDLL
  ctypes.WinError ctypes.windll os.O_BINARY os.add_dll_directory os.startfile signal.CTRL_BREAK_EVENT signal.CTRL_C_EVENT
  signal.SIGBREAK subprocess.CREATE_NEW_CONSOLE subprocess.CREATE_NEW_PROCESS_GROUP subprocess.CREATE_NO_WINDOW
  subprocess.STARTUPINFO sys.getwindowsversion`.split(/\s+/),
);
const UNIX_NAMES = new Set(
  `os.chown os.fork os.geteuid os.getgid os.getuid os.killpg os.mkfifo os.setsid os.uname signal.SIGALRM signal.SIGHUP
  signal.SIGKILL signal.SIGPIPE signal.SIGUSR1 signal.alarm socket.AF_UNIX time.tzset`.split(/\s+/),
);

/** The platform that `module.name` belongs to, where that is not `platform`. */
export function foreignPlatformOfName(key: string, platform: string): string | undefined {
  if (platform === "win32") return UNIX_NAMES.has(key) ? "Unix" : undefined;
  return WINDOWS_NAMES.has(key) ? "Windows" : undefined;
}
