import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import type { Files } from "../support/files.js";
import { ONE_SIDED, project } from "./support.js";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** Too many modules for their package to start open. */
const PLUGINS = Object.fromEntries(
  [...Array(60).keys()].map((index) => [`plugins/plugin${index}.py`, "\nimport shop.customers\n"]),
);
const FILLER = Object.fromEntries([...Array(60).keys()].map((index) => [`views/view${index}.py`, ""]));
const FILES = { ...ONE_SIDED, ...PLUGINS, ...FILLER, "plugins/__init__.py": "", "views/__init__.py": "" };

/** The canvas has no elements to ask, so the tests ask Cytoscape what it has drawn. */
const CYTOSCAPE = 'document.querySelector(".picture")._cyreg.cy';

let browser: Browser;

async function open(files: Files) {
  const { cwd, output } = project(files);
  const file = join(cwd, "graph.html");
  writeFileSync(file, output("graph", "--format", "html"));
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(90_000);
  const complaints: string[] = [];
  page.on("pageerror", ({ message }) => complaints.push(message));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || complaints.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  return { page, complaints };
}

function labels(page: Page, selector: string = "node"): Promise<string[]> {
  return page.evaluate(`${CYTOSCAPE}.$(${JSON.stringify(selector)}).map((node) => node.data("label")).sort()`);
}

async function positionOf(page: Page, label: string) {
  const node = `${CYTOSCAPE}.nodes().filter((node) => node.data("label") === ${JSON.stringify(label)})`;
  return { position: await page.evaluate<{ x: number; y: number }>(`${node}.renderedPosition()`) };
}

const rows = (page: Page, section: string) =>
  page.getByRole("region", { name: section, exact: true }).locator("li").allInnerTexts();

describe.skipIf(!executablePath)(`the HTML page${executablePath ? "" : " [Chromium is not installed]"}`, () => {
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu"], timeout: 300_000 });
  });
  afterAll(() => browser?.close());

  it("works offline, starts with large packages folded, and marks the crash", async () => {
    const { page, complaints } = await open(FILES);
    expect(await labels(page)).toEqual(["+ plugins (61)", "+ views (61)", "__init__", "customers", "orders", "− shop"]);
    expect(await labels(page, "node.crashing")).toEqual(["customers", "orders"]);
    expect(await rows(page, "Cycles")).toEqual([expect.stringMatching(/^crashes\s+shop.orders and 1 more$/)]);
    await page.getByRole("button", { name: "shop.orders and 1 more" }).click();
    expect(await page.locator(".crash").innerText()).toContain('python -c "import shop.orders"');
    expect(complaints).toEqual([]);
  });

  it("shows a clicked module's importers, imports and diagnostics", async () => {
    const { page } = await open(FILES);
    await page.locator(".picture").click(await positionOf(page, "customers"));
    expect(await page.locator("aside h2").innerText()).toBe("shop.customers");
    expect(await rows(page, "Imports")).toEqual(["shop.orders line 1"]);
    expect(await rows(page, "Diagnostics")).toEqual([expect.stringContaining("error[circular-import]")]);
    await page.getByRole("button", { name: "Show 11 more" }).click();
    expect(await rows(page, "Imported by")).toHaveLength(61);
    expect(await rows(page, "Imported by")).toContain("plugins.plugin7 line 2");
    expect(await labels(page, "node.faded")).toEqual(["+ views (61)", "__init__"]);
  });

  it("unfolds and folds a package", async () => {
    const { page } = await open(FILES);
    await page.locator(".picture").dblclick(await positionOf(page, "+ plugins (61)"));
    expect(await labels(page)).toEqual(expect.arrayContaining(["− plugins", "plugin0", "plugin59"]));
    await page.getByRole("button", { name: "Fold", exact: true }).click();
    expect(await labels(page)).not.toContain("plugin0");
  });

  it("finds a module inside a folded package", async () => {
    const { page } = await open(FILES);
    await page.keyboard.type("/VIEW5");
    expect(await page.locator("aside h2").innerText()).toBe("11 modules");
    await page.keyboard.press("Enter");
    expect(await labels(page, "node.chosen")).toEqual(["view5"]);
  });

  it("keeps a file's name and its code as text", async () => {
    const name = "<!--<script><img src=x>.v2.py";
    const code = 'import absent  # </script><img src="x">\n';
    const { page, complaints } = await open({ [name]: code });
    await page.getByRole("region", { name: "Contents" }).getByRole("button").click();
    expect(await page.locator("aside h2").innerText()).toBe(name);
    expect(await page.locator("aside code").innerText()).toContain('</script><img src="x">');
    expect(await page.locator("img").count()).toBe(0);
    expect(complaints).toEqual([]);
  });

  it("opens for a project with no modules", async () => {
    const { page, complaints } = await open({});
    expect(await page.locator("aside h2").innerText()).toBe("0 modules, 0 imports");
    expect(complaints).toEqual([]);
  });
});
