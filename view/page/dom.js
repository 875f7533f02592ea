// @ts-check
/// <reference lib="dom" />

/**
 * The page's element with this id.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`The page has no ${kind.name} #${id}.`);
  return found;
}

/**
 * A new element. Strings among its children are text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Sets an element's text, if it has changed.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  const target = byId(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

/** @param {string} id */
export function isChecked(id) {
  return byId(id, HTMLInputElement).checked;
}

/**
 * Gives a list these options, keeping its choice if that is still among them.
 * @param {HTMLSelectElement} list
 * @param {(readonly [text: string, value: string])[]} options
 */
export function setOptions(list, options) {
  const chosen = list.value, current = Array.from(list.options, ({ value }) => value);
  if (String(current) === String(options.map(([, value]) => value))) return;
  list.replaceChildren(
    ...options.map(([text, value]) => new Option(text, value, false, value === chosen)),
  );
}
