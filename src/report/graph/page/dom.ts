export type Child = Node | string | false | null | undefined;

/** A string among the children always becomes text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

const FIRST_ROWS = 50;

/** A long list shows its first rows, and the rest on request. */
export function list<Item>(items: readonly Item[], row: (item: Item) => Child[]): HTMLElement {
  const made = element("ul", "rows");
  const add = (some: readonly Item[]): void => some.forEach((item) => made.append(element("li", "", ...row(item))));
  add(items.slice(0, FIRST_ROWS));
  if (items.length <= FIRST_ROWS) return made;
  const showRest = (): void => {
    more.remove();
    add(items.slice(FIRST_ROWS));
  };
  const more = element("li", "", button("link", showRest, `Show ${items.length - FIRST_ROWS} more`));
  made.append(more);
  return made;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
