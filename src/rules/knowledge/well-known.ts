import { topName } from "../../finders/dotted-names.js";
import { normalizeDistribution } from "../../host/distributions.js";
import { distributionOf } from "../../project/suppliers.js";

/** Popular packages that are installed under their import name, with `-` for `_`. */
export const WELL_KNOWN_PACKAGES: ReadonlySet<string> = new Set(
  `aiofiles aiohttp alembic altair anthropic anyio arrow asgiref astropy asyncpg attrs babel bcrypt black bokeh
  boto3 botocore bottle cachetools celery certifi cffi chardet charset_normalizer click cloudpickle colorama
  coverage cryptography Cython dash dask datasets django docker docutils duckdb elasticsearch faker fastapi
  filelock flask flask_cors flask_login flask_migrate flask_sqlalchemy flask_wtf freezegun fsspec gensim
  geopandas gevent gradio greenlet gunicorn h5py html5lib httpx huggingface_hub hypothesis idna imageio
  importlib_metadata importlib_resources IPython itsdangerous jax jinja2 joblib jsonschema keras kivy kubernetes
  langchain librosa lightgbm loguru lxml markdown markupsafe marshmallow matplotlib mock more_itertools mpmath
  msgpack mypy networkx nltk numba numpy openai openpyxl orjson packaging pandas paramiko passlib peewee pexpect
  pika pip platformdirs playwright plotly polars prometheus_client prompt_toolkit psutil psycopg pyarrow
  pyautogui pydantic pydantic_settings pygame pygments pymongo pymysql pyodbc pyparsing pypdf PyPDF2 pyperclip
  PyQt5 PyQt6 PySide2 PySide6 pyspark pytest pytest_asyncio pytz redis regex reportlab requests rich scipy
  scrapy seaborn selenium sentence_transformers sentry_sdk setuptools shapely simplejson six spacy sphinx
  sqlalchemy sqlparse starlette statsmodels streamlit structlog sympy tabulate tenacity tensorflow termcolor
  tiktoken toml tomli tomlkit torch torchaudio torchvision tornado tqdm transformers trio twisted typer
  typing_extensions tzdata ujson urllib3 uvicorn uvloop watchdog websockets werkzeug wheel wrapt xarray xgboost
  xlrd xlsxwriter xmltodict yarl`.split(/\s+/),
);

/** Packages that beginners import by the name that they installed. */
const OFTEN_MISTAKEN = ["PIL", "bs4", "cv2", "dateutil", "dotenv", "jwt", "serial", "sklearn", "yaml"];

/** What follows `google.cloud.` in an import, and `google-cloud-` in the name to install. */
const GOOGLE_CLOUD: ReadonlyMap<string, string> = new Map([
  ...`aiplatform bigquery bigquery_storage bigtable compute datastore dlp documentai firestore kms language logging
  monitoring ndb pubsub spanner speech storage tasks texttospeech translate vision`
    .split(/\s+/)
    .map((name) => [name, name.replaceAll("_", "-")] as const),
  ["exceptions", "core"],
  ["secretmanager", "secret-manager"],
]);

/** What to install for a dotted name. Undefined where we could only guess, and a wrong guess installs a stranger's code. */
export function knownDistribution(moduleName: string): string | undefined {
  const top = topName(moduleName);
  const service = GOOGLE_CLOUD.get(/^google\.cloud\.(\w+?)(?:_v\d\w*)?(?:\.|$)/.exec(moduleName)?.[1] ?? "");
  if (service) return `google-cloud-${service}`;
  return distributionOf(moduleName) ?? (WELL_KNOWN_PACKAGES.has(top) ? top.replaceAll("_", "-") : undefined);
}

/** Namespaces that many distributions share. The one of that very name supplies none of their modules. */
const SHARED_NAMESPACES = new Set(["azure", "backports", "google", "zope"]);

/** Whether the top-level name is worth trying with pip. What is no valid name there could pass for an option. */
export function mayNameDistribution(name: string): boolean {
  return /^[a-z\d]([\w-]*[a-z\d])?$/i.test(name) && !SHARED_NAMESPACES.has(name);
}

/** For someone who wrote the distribution's name in the import: `pillow` gives `PIL`. */
export function importNameOf(distribution: string): string | undefined {
  const wanted = normalizeDistribution(distribution);
  return OFTEN_MISTAKEN.find((name) => normalizeDistribution(distributionOf(name) ?? "") === wanted);
}
