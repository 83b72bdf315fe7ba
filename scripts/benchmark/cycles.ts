/** Packages whose modules all lie in one import cycle. */

type Files = Record<string, string>;

/** Each module imports the next, and the last the first: as deep as it is long. */
export function ring(size: number): Files {
  return packageOf(size, (index) => [(index + 1) % size]);
}

/** Each module imports its two children in a binary tree, and its parent: shallow enough for Python to import. */
export function tangle(size: number): Files {
  const neighbours = (index: number): number[] => [2 * index + 1, 2 * index + 2, (index - 1) >> 1];
  return packageOf(size, (index) => neighbours(index).filter((other) => other >= 0 && other < size));
}

function packageOf(size: number, importsOf: (index: number) => number[]): Files {
  const files: Files = { "app/__init__.py": "" };
  for (let index = 0; index < size; index++) {
    const imports = importsOf(index).map((other) => `import app.m${other}\n`);
    files[`app/m${index}.py`] = `${imports.join("")}\n\nclass Model${index}:\n    size = ${index}\n`;
  }
  return files;
}
