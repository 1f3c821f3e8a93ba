// Builds elements. A string becomes a text node or an attribute's value, and never markup.

export type Child = Node | string | number | false | null | undefined | Child[];
export type Attributes = Record<string, string | number | boolean | undefined>;

function nodes(child: Child): (Node | string)[] {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child === false || child === null || child === undefined) return [];
  return [typeof child === "number" ? String(child) : child];
}

export function fill<E extends Element>(element: E, ...children: Child[]): E {
  element.replaceChildren(...nodes(children));
  return element;
}

export function set<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, attributes: Attributes = {}, ...children: Child[]): HTMLElementTagNameMap[Tag] {
  return fill(set(document.createElement(tag), attributes), children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag, attributes: Attributes = {}, ...children: Child[]): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(set(element, attributes), children);
}

/** The names whose values are true, as a class attribute. */
export function classes(flags: Record<string, unknown>): string | undefined {
  return Object.keys(flags).filter((name) => flags[name]).join(" ") || undefined;
}

export function button(label: Child, act: () => void,
                       attributes: Attributes = {}): HTMLButtonElement {
  const element = html("button", {type: "button", ...attributes}, label);
  element.addEventListener("click", () => act());
  return element;
}

export function checkbox(label: string, checked: boolean, act: (checked: boolean) => void,
                         disabled = false): HTMLElement {
  const box = html("input", {type: "checkbox", checked, disabled});
  box.addEventListener("change", () => act(box.checked));
  return html("label", {class: "choice"}, box, ` ${label}`);
}

export const note = (...text: Child[]): HTMLElement => html("p", {class: "note"}, text);

export function section(id: string, heading: string, controls: Child,
                        ...content: Child[]): HTMLElement {
  return html("section", {id}, html("div", {class: "bar"}, html("h2", {}, heading), controls),
              content);
}

export interface Cell { text: string; best?: boolean }

export function numberTable(headings: string[], rows: Cell[][]): HTMLElement {
  const line = (cells: Cell[]) =>
    html("tr", {}, cells.map(({text, best}) => html("td", {class: classes({best})}, text)));
  return html("div", {class: "scroller"}, html("table", {class: "numbers"},
    html("thead", {}, html("tr", {}, headings.map((text) => html("th", {}, text)))),
    html("tbody", {}, rows.map(line))));
}

/** The key's name, unless it belongs to the browser or to a field that is being typed in. */
export function shortcut(event: KeyboardEvent): string | undefined {
  const typing = event.target instanceof Element &&
    event.target.closest("textarea, select, input:not([type=checkbox], [type=range]), .cm-editor");
  if (typing || event.altKey || event.ctrlKey || event.metaKey) return undefined;
  if (event.key.length === 1) return event.key.toLowerCase();
  return event.shiftKey ? `Shift+${event.key}` : event.key;
}

/** A phone resizes its window whenever its address bar slides, so the height is not watched. */
export function onNewWidth(act: () => void): void {
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) act();
    width = innerWidth;
  });
}
