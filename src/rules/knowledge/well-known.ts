import { normalizeDistribution } from "../../host/distributions.js";
import { distributionOf } from "../../project/distributions.js";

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

/** What to install for a dotted name. Undefined where we could only guess, and a wrong guess installs a stranger's code. */
export function knownDistribution(moduleName: string): string | undefined {
  const top = moduleName.split(".", 1).join();
  const cloud = /^google\.cloud\.[a-z]+/.exec(moduleName)?.[0].replaceAll(".", "-");
  return cloud ?? distributionOf(moduleName) ?? (WELL_KNOWN_PACKAGES.has(top) ? top.replaceAll("_", "-") : undefined);
}

/** For someone who wrote the distribution's name in the import: `pillow` gives `PIL`. */
export function importNameOf(distribution: string): string | undefined {
  const wanted = normalizeDistribution(distribution);
  return OFTEN_MISTAKEN.find((name) => normalizeDistribution(distributionOf(name) ?? "") === wanted);
}
