export type Ini = ReadonlyMap<string, Readonly<Record<string, string>>>;

/** The dialect that setup.cfg, tox.ini and pytest.ini share: an indented line continues the value above it. */
export function parseIni(text: string): Ini {
  const sections = new Map<string, Record<string, string>>();
  let section: Record<string, string> = {};
  let open: { readonly key: string; readonly indent: number } | undefined;
  for (const line of text.split("\n")) {
    const content = line.trim();
    if (!content || /^[#;]/.test(content)) continue;
    const indent = line.length - line.trimStart().length;
    const header = /^\[([^\]]+)\]/.exec(content)?.[1];
    if (open && indent > open.indent) {
      section[open.key] += `\n${content}`;
    } else if (header !== undefined) {
      sections.set(header, (section = {}));
      open = undefined;
    } else {
      const separator = content.search(/[=:]/);
      open = separator < 0 ? undefined : { key: content.slice(0, separator).trim(), indent };
      if (open) section[open.key] = content.slice(separator + 1).trim();
    }
  }
  return sections;
}

export function linesOf(value: string | undefined): string[] {
  return (value ?? "").split("\n").filter(Boolean);
}

/** Splits `name = value` lines. */
export function assignments(lines: readonly string[]): [string, string][] {
  return lines.flatMap((line): [string, string][] => {
    const equals = line.indexOf("=");
    return equals < 0 ? [] : [[line.slice(0, equals).trim(), line.slice(equals + 1).trim()]];
  });
}
