/** What popular libraries have moved or renamed, where the installed files alone do not tell. */

/** The old dotted name of a module, or of a name in one, and the new. */
export const LIBRARY_MOVES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "django.conf.urls.url": "django.urls.re_path",
    "django.core.urlresolvers": "django.urls",
    "django.utils.encoding.force_text": "django.utils.encoding.force_str",
    "django.utils.encoding.smart_text": "django.utils.encoding.smart_str",
    "django.utils.http.urlquote": "urllib.parse.quote",
    "django.utils.six": "six",
    "django.utils.translation.ugettext": "django.utils.translation.gettext",
    "django.utils.translation.ugettext_lazy": "django.utils.translation.gettext_lazy",
    "flask.Markup": "markupsafe.Markup",
    "flask.escape": "markupsafe.escape",
    "jinja2.Markup": "markupsafe.Markup",
    "jinja2.contextfilter": "jinja2.pass_context",
    "jinja2.contextfunction": "jinja2.pass_context",
    "jinja2.escape": "markupsafe.escape",
    "markupsafe.soft_unicode": "markupsafe.soft_str",
    "numpy.Inf": "numpy.inf",
    "numpy.NaN": "numpy.nan",
    "numpy.float": "builtins.float",
    "numpy.float_": "numpy.float64",
    "numpy.int": "builtins.int",
    "numpy.object": "builtins.object",
    "pandas.io.json.json_normalize": "pandas.json_normalize",
    "pydantic.BaseSettings": "pydantic_settings.BaseSettings",
    "sklearn.externals.joblib": "joblib",
    "sklearn.externals.six": "six",
    "werkzeug.urls.url_quote": "urllib.parse.quote",
  }),
);
