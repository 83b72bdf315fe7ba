/** What is installed under one name is often imported under another. */
import { normalizeDistribution } from "../host/distributions.js";

/** Import name to the distributions that supply it, the usual one first. Only where the two names differ. */
const DISTRIBUTIONS: Readonly<Record<string, readonly string[]>> = {
  _cffi_backend: ["cffi"],
  _pytest: ["pytest"],
  absl: ["absl-py"],
  acoustid: ["pyacoustid"],
  airflow: ["apache-airflow"],
  allauth: ["django-allauth"],
  ansible: ["ansible-core", "ansible"],
  apiclient: ["google-api-python-client"],
  argon2: ["argon2-cffi"],
  attr: ["attrs"],
  Bio: ["biopython"],
  bs4: ["beautifulsoup4"],
  bson: ["pymongo"],
  cairo: ["pycairo"],
  corsheaders: ["django-cors-headers"],
  Crypto: ["pycryptodome", "pycrypto"],
  Cryptodome: ["pycryptodomex"],
  cv2: ["opencv-python", "opencv-python-headless", "opencv-contrib-python", "opencv-contrib-python-headless"],
  dateutil: ["python-dateutil"],
  dbus: ["dbus-python"],
  debug_toolbar: ["django-debug-toolbar"],
  decouple: ["python-decouple"],
  discord: ["discord.py", "py-cord"],
  distutils: ["setuptools"],
  django_filters: ["django-filter"],
  dns: ["dnspython"],
  docx: ["python-docx"],
  dotenv: ["python-dotenv"],
  engineio: ["python-engineio"],
  environ: ["django-environ"],
  factory: ["factory-boy"],
  faiss: ["faiss-cpu", "faiss-gpu"],
  fitz: ["PyMuPDF"],
  gi: ["PyGObject"],
  git: ["GitPython"],
  github: ["PyGithub"],
  gitlab: ["python-gitlab"],
  "google.generativeai": ["google-generativeai"],
  "google.oauth2": ["google-auth"],
  "google.protobuf": ["protobuf"],
  googleapiclient: ["google-api-python-client"],
  graphql: ["graphql-core"],
  gridfs: ["pymongo"],
  grpc: ["grpcio"],
  grpc_tools: ["grpcio-tools"],
  hydra: ["hydra-core"],
  imblearn: ["imbalanced-learn"],
  jose: ["python-jose"],
  jwt: ["PyJWT"],
  kafka: ["kafka-python"],
  ldap: ["python-ldap"],
  magic: ["python-magic"],
  markdown_it: ["markdown-it-py"],
  memcache: ["python-memcached"],
  mpd: ["python-mpd2"],
  mpl_toolkits: ["matplotlib"],
  multipart: ["python-multipart"],
  mysql: ["mysql-connector-python"],
  MySQLdb: ["mysqlclient"],
  nacl: ["PyNaCl"],
  OpenGL: ["PyOpenGL"],
  OpenSSL: ["pyOpenSSL"],
  osgeo: ["GDAL"],
  paho: ["paho-mqtt"],
  PIL: ["Pillow"],
  pkg_resources: ["setuptools"],
  pptx: ["python-pptx"],
  psycopg2: ["psycopg2-binary"],
  pylab: ["matplotlib"],
  pythoncom: ["pywin32"],
  pywintypes: ["pywin32"],
  pywt: ["PyWavelets"],
  pyximport: ["Cython"],
  rest_framework: ["djangorestframework"],
  rest_framework_simplejwt: ["djangorestframework-simplejwt"],
  ruamel: ["ruamel.yaml"],
  serial: ["pyserial"],
  skbuild: ["scikit-build"],
  skimage: ["scikit-image"],
  sklearn: ["scikit-learn"],
  slugify: ["python-slugify"],
  snappy: ["python-snappy"],
  socketio: ["python-socketio"],
  socks: ["PySocks"],
  speech_recognition: ["SpeechRecognition"],
  telebot: ["pyTelegramBotAPI"],
  telegram: ["python-telegram-bot"],
  umap: ["umap-learn"],
  usb: ["pyusb"],
  vcr: ["vcrpy"],
  websocket: ["websocket-client"],
  whisper: ["openai-whisper"],
  win32api: ["pywin32"],
  win32com: ["pywin32"],
  win32con: ["pywin32"],
  win32file: ["pywin32"],
  win32gui: ["pywin32"],
  wx: ["wxPython"],
  xdist: ["pytest-xdist"],
  Xlib: ["python-xlib"],
  yaml: ["PyYAML"],
  zmq: ["pyzmq"],
};

/** The requirements of popular distributions that their users import without declaring them. */
const COMPANIONS: Readonly<Record<string, readonly string[]>> = {
  aiohttp: ["multidict", "yarl"],
  alembic: ["sqlalchemy", "mako"],
  beautifulsoup4: ["soupsieve"],
  boto3: ["botocore", "jmespath", "s3transfer"],
  botocore: ["python-dateutil", "urllib3"],
  celery: ["kombu", "billiard", "click"],
  cryptography: ["cffi"],
  django: ["asgiref", "sqlparse"],
  djangorestframework: ["django"],
  fastapi: ["starlette", "pydantic"],
  flask: ["werkzeug", "jinja2", "click", "itsdangerous", "blinker"],
  "flask-migrate": ["alembic"],
  "flask-sqlalchemy": ["sqlalchemy"],
  "flask-wtf": ["wtforms"],
  httpx: ["httpcore", "anyio", "certifi", "idna"],
  ipython: ["traitlets", "pygments", "prompt-toolkit"],
  jinja2: ["markupsafe"],
  langchain: ["langchain-core", "pydantic"],
  matplotlib: ["numpy", "pillow", "cycler", "pyparsing"],
  mkdocs: ["markdown", "jinja2", "pyyaml", "click"],
  openai: ["httpx", "pydantic", "tqdm"],
  "opencv-python": ["numpy"],
  pandas: ["numpy", "python-dateutil", "pytz"],
  pydantic: ["pydantic-core", "annotated-types", "typing-extensions"],
  pyopenssl: ["cryptography"],
  pytest: ["pluggy", "iniconfig", "packaging"],
  "pytest-cov": ["coverage"],
  requests: ["urllib3", "certifi", "idna", "charset-normalizer"],
  rich: ["pygments", "markdown-it-py"],
  "scikit-learn": ["scipy", "joblib"],
  scipy: ["numpy"],
  seaborn: ["matplotlib", "pandas"],
  sphinx: ["docutils", "pygments", "jinja2", "babel", "requests", "packaging"],
  sqlalchemy: ["typing-extensions"],
  sqlmodel: ["sqlalchemy", "pydantic"],
  starlette: ["anyio"],
  streamlit: ["pandas", "altair", "pillow"],
  sympy: ["mpmath"],
  tensorflow: ["keras", "numpy"],
  torchvision: ["torch", "numpy", "pillow"],
  transformers: ["huggingface-hub", "tokenizers", "numpy", "tqdm"],
  twisted: ["zope-interface", "attrs"],
  typer: ["click", "rich"],
};

/** Required by so many distributions that any absent one may be what brings them. */
const OFTEN_BROUGHT = [
  ...Object.values(COMPANIONS).flat(),
  ...["aiohttp", "cachetools", "chardet", "colorama", "filelock", "fsspec", "greenlet", "grpcio", "h11", "httpx"],
  ...["importlib-metadata", "importlib-resources", "jsonschema", "lxml", "more-itertools", "msgpack", "platformdirs"],
  ...["protobuf", "psutil", "pyjwt", "setuptools", "six", "sniffio", "toml", "tomli", "tomlkit", "tzdata", "wcwidth"],
];
/** A plug-in such as pytest-django or flask-redis requires what it is named after. */
const PLUG_IN = /^(pytest|flask|django|fastapi|sphinx|mkdocs|langchain)-(.+)/;

/** Words that a distribution's name carries and its import name does not. */
const PREFIX = /^(python\d?-|py-?|django-|types-)/;
const SUFFIX = /(-python\d?|-?py\d?|-binary|-bin|-core|-cpu|-gpu|-sdk|-client|-api|-ng|-ce|-nightly|-?\d+)$/;

/** What to install for a dotted import name, where that is known and is not the name itself. */
export function distributionOf(importName: string): string | undefined {
  return knownSuppliers(importName)[0];
}

/** Whether installing `distribution` plausibly supplies the dotted `importName`, judging by names alone. */
export function provides(distribution: string, importName: string): boolean {
  const name = normalizeDistribution(distribution);
  if (knownSuppliers(importName).some((known) => squash(known) === squash(name))) return true;
  const wanted = squash(importName);
  const bare = name.replace(PREFIX, "");
  return [name, bare, name.replace(SUFFIX, ""), bare.replace(SUFFIX, "")].some((form) => squash(form) === wanted);
}

/** Whether it may supply the module under a name cut short, as PyDispatcher does `pydispatch`. One letter is a typo. */
export function resembles(distribution: string, importName: string): boolean {
  const [name, wanted] = [squash(distribution), squash(importName)];
  return (
    !distribution.includes("-") && wanted.length >= 5 && name.length > wanted.length + 1 && name.startsWith(wanted)
  );
}

/** Whether `importName` may be a namespace that `distribution` installs into, as `google` is for google-cloud-storage. */
export function sharesNamespace(distribution: string, importName: string): boolean {
  return normalizeDistribution(distribution).startsWith(`${normalizeDistribution(importName)}-`);
}

/** The given distributions and what they are known to bring along, normalised. */
export function withCompanions(distributions: Iterable<string>): Set<string> {
  const all = new Set([...distributions].map(normalizeDistribution));
  for (const name of all) {
    for (const companion of [...entryOf(COMPANIONS, name), ...(PLUG_IN.exec(name)?.slice(1) ?? [])]) all.add(companion);
  }
  return all;
}

export function isOftenBroughtAlong(importName: string): boolean {
  return OFTEN_BROUGHT.some((distribution) => provides(distribution, importName));
}

function knownSuppliers(importName: string): readonly string[] {
  const [top = "", second] = importName.split(".");
  return [...entryOf(DISTRIBUTIONS, `${top}.${second}`), ...entryOf(DISTRIBUTIONS, top)];
}

function entryOf(table: Readonly<Record<string, readonly string[]>>, key: string): readonly string[] {
  return (Object.hasOwn(table, key) && table[key]) || [];
}

function squash(name: string): string {
  return name.toLowerCase().replace(/[-_.]/g, "");
}
