/** Modules of the standard library that some Pythons have and others lack. */

export interface RemovedModule {
  /** The minor version of Python 3 that first lacks it. */
  readonly minor: number;
  readonly instead?: string;
  /** A distribution that brings the module back under its old name. */
  readonly distribution?: string;
}

export const REMOVED_MODULES: ReadonlyMap<string, RemovedModule> = new Map(
  Object.entries({
    macpath: { minor: 8 },
    _dummy_thread: { minor: 9, instead: "_thread" },
    dummy_threading: { minor: 9, instead: "threading" },
    formatter: { minor: 10 },
    parser: { minor: 10, instead: "ast" },
    symbol: { minor: 10, instead: "ast" },
    binhex: { minor: 11 },
    asynchat: { minor: 12, instead: "asyncio", distribution: "pyasynchat" },
    asyncore: { minor: 12, instead: "asyncio", distribution: "pyasyncore" },
    distutils: { minor: 12, instead: "setuptools, sysconfig or shutil", distribution: "setuptools" },
    imp: { minor: 12, instead: "importlib" },
    smtpd: { minor: 12, instead: "aiosmtpd from PyPI" },
    aifc: { minor: 13, distribution: "standard-aifc" },
    audioop: { minor: 13, distribution: "audioop-lts" },
    cgi: { minor: 13, instead: "urllib.parse or email.message", distribution: "legacy-cgi" },
    cgitb: { minor: 13, instead: "traceback", distribution: "legacy-cgi" },
    chunk: { minor: 13, distribution: "standard-chunk" },
    crypt: { minor: 13, instead: "hashlib" },
    imghdr: { minor: 13, distribution: "standard-imghdr" },
    lib2to3: { minor: 13, instead: "libcst or parso from PyPI" },
    mailcap: { minor: 13, instead: "mimetypes", distribution: "standard-mailcap" },
    msilib: { minor: 13 },
    nis: { minor: 13 },
    nntplib: { minor: 13, distribution: "standard-nntplib" },
    ossaudiodev: { minor: 13 },
    pipes: { minor: 13, instead: "shlex or subprocess", distribution: "standard-pipes" },
    sndhdr: { minor: 13, distribution: "standard-sndhdr" },
    spwd: { minor: 13 },
    sunau: { minor: 13, distribution: "standard-sunau" },
    telnetlib: { minor: 13, distribution: "standard-telnetlib" },
    "tkinter.tix": { minor: 13, instead: "tkinter.ttk" },
    uu: { minor: 13, instead: "base64", distribution: "standard-uu" },
    xdrlib: { minor: 13, instead: "struct", distribution: "standard-xdrlib" },
    sre_compile: { minor: 15, instead: "re" },
    sre_constants: { minor: 15, instead: "re" },
    sre_parse: { minor: 15, instead: "re" },
  }),
);

export interface AddedModule {
  /** The minor version of Python 3 that first has it. */
  readonly minor: number;
  /** What older versions import instead, and the distribution that provides that. */
  readonly backport?: readonly [module: string, distribution: string];
}

export const ADDED_MODULES: ReadonlyMap<string, AddedModule> = new Map(
  Object.entries<AddedModule>({
    asyncio: { minor: 4 },
    concurrent: { minor: 2 },
    enum: { minor: 4, backport: ["enum", "enum34"] },
    pathlib: { minor: 4, backport: ["pathlib2", "pathlib2"] },
    statistics: { minor: 4 },
    typing: { minor: 5, backport: ["typing", "typing"] },
    secrets: { minor: 6 },
    contextvars: { minor: 7 },
    dataclasses: { minor: 7 },
    "importlib.metadata": { minor: 8, backport: ["importlib_metadata", "importlib-metadata"] },
    graphlib: { minor: 9, backport: ["graphlib", "graphlib-backport"] },
    zoneinfo: { minor: 9, backport: ["backports.zoneinfo", "backports.zoneinfo"] },
    tomllib: { minor: 11, backport: ["tomli", "tomli"] },
    "wsgiref.types": { minor: 11 },
    "dbm.sqlite3": { minor: 13 },
    annotationlib: { minor: 14 },
    compression: { minor: 14 },
    "concurrent.interpreters": { minor: 14 },
    "string.templatelib": { minor: 14 },
    profiling: { minor: 15 },
  }),
);

/** Python 2 modules that Python 3 has whole under another name. */
export const RENAMED_IN_PYTHON3: ReadonlyMap<string, string> = new Map(
  Object.entries({
    BaseHTTPServer: "http.server",
    CGIHTTPServer: "http.server",
    ConfigParser: "configparser",
    Cookie: "http.cookies",
    DocXMLRPCServer: "xmlrpc.server",
    HTMLParser: "html.parser",
    Queue: "queue",
    ScrolledText: "tkinter.scrolledtext",
    SimpleHTTPServer: "http.server",
    SimpleXMLRPCServer: "xmlrpc.server",
    SocketServer: "socketserver",
    StringIO: "io",
    Tkconstants: "tkinter.constants",
    Tkinter: "tkinter",
    UserDict: "collections",
    UserList: "collections",
    UserString: "collections",
    __builtin__: "builtins",
    _winreg: "winreg",
    anydbm: "dbm",
    cPickle: "pickle",
    cStringIO: "io",
    commands: "subprocess",
    cookielib: "http.cookiejar",
    copy_reg: "copyreg",
    dumbdbm: "dbm.dumb",
    "email.MIMEBase": "email.mime.base",
    "email.MIMEMultipart": "email.mime.multipart",
    "email.MIMEText": "email.mime.text",
    exceptions: "builtins",
    htmlentitydefs: "html.entities",
    httplib: "http.client",
    repr: "reprlib",
    robotparser: "urllib.robotparser",
    thread: "_thread",
    tkColorChooser: "tkinter.colorchooser",
    tkFileDialog: "tkinter.filedialog",
    tkFont: "tkinter.font",
    tkMessageBox: "tkinter.messagebox",
    tkSimpleDialog: "tkinter.simpledialog",
    ttk: "tkinter.ttk",
    urllib2: "urllib.request",
    urlparse: "urllib.parse",
    xmlrpclib: "xmlrpc.client",
  }),
);

/** Names that did not follow the rest of their module. */
export const SPLIT_IN_PYTHON3: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "urllib2.HTTPError": "urllib.error",
    "urllib2.URLError": "urllib.error",
    "urllib2.quote": "urllib.parse",
    "urllib2.unquote": "urllib.parse",
  }),
);

/** Python 2 modules with no direct heir, and what to use instead. */
export const DROPPED_IN_PYTHON3: ReadonlyMap<string, string> = new Map(
  Object.entries({
    htmllib: "html.parser",
    md5: "hashlib.md5",
    mimetools: "email",
    popen2: "subprocess",
    rfc822: "email",
    sets: "the built-in set",
    sgmllib: "html.parser",
    sha: "hashlib.sha1",
  }),
);

const WINDOWS_ONLY = new Set([
  "_msi",
  "_overlapped",
  "_winapi",
  "_wmi",
  "msilib",
  "msvcrt",
  "nt",
  "winreg",
  "winsound",
]);
const UNIX_ONLY = new Set(
  "_curses _posixshmem _posixsubprocess fcntl grp posix pwd readline resource syslog termios".split(" "),
);

/** The platform that a stdlib module belongs to, where that is not `platform`. */
export function foreignPlatformOf(name: string, platform: string): string | undefined {
  if (name === "_scproxy") return platform === "darwin" ? undefined : "macOS";
  if (platform === "win32") return UNIX_ONLY.has(name) ? "Unix" : undefined;
  return WINDOWS_ONLY.has(name) ? "Windows" : undefined;
}

/** Parts that a build of Python may leave out, with what it needs in order to have them. */
export const OPTIONAL_PARTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    _bz2: "bzip2",
    _ctypes: "libffi",
    _curses: "ncurses",
    _dbm: "ndbm",
    _gdbm: "gdbm",
    _lzma: "xz",
    _sqlite3: "SQLite",
    _ssl: "OpenSSL",
    _tkinter: "Tk",
    readline: "readline",
    tkinter: "Tk",
    zlib: "zlib",
  }),
);
