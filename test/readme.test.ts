import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { tempVenv } from "./support/project.js";
import { REPOSITORY, runCli } from "./support/run.js";

const PAGES = ["README.md", ...readdirSync(join(REPOSITORY, "docs")).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith(".md"),
);
const read = (page: string) => readFileSync(join(REPOSITORY, page), "utf8");

it("the README's report is what the example gives", () => {
  const shown = /^…\n([^]*?)^…$/m.exec(read("README.md"))![1]!;
  const { stdout } = runCli(["explain", "main.py", "--python", tempVenv().python], {
    cwd: join(REPOSITORY, "examples/io-package"),
  });
  expect(stdout).toContain(shown);
});

function anchorsOf(page: string): string[] {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

it.each(PAGES)("the links in %s lead somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(REPOSITORY, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
