/** `graph --format html`: one file that needs nothing else. */
import { createHash } from "node:crypto";
import type { PageData } from "./page/data.js";

/** The user's text is only in the JSON, and the script puts it on the page as text. */
export function renderHtml(data: PageData, script: string): string {
  // Either of these would change where the HTML parser ends the script.
  const code = script.replace(/<(?=!--|\/script)/gi, "\\x3c");
  const hash = createHash("sha256").update(code).digest("base64");
  const json = JSON.stringify(data).replace(
    /[<\u007f-\uffff]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Import graph</title>
</head>
<body>
<noscript>This page needs JavaScript. <code>pyimport graph</code> prints the same as text.</noscript>
<script id="data" type="application/json">${json}</script>
<script>${code}</script>
</body>
</html>
`;
}
