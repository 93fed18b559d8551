/**
 * Builds an element. Strings become text nodes, so no name can ever be read as markup.
 * `svg:` before a tag makes it SVG, and a function-valued attribute is an event listener.
 * @param {string} tag
 * @param {Record<string, string | number | false | undefined | ((event: any) => void)>} attributes
 * @param {...(Node | string | false | null | undefined)} children
 */
export function element(tag, attributes = {}, ...children) {
  const node = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value !== undefined) node.setAttribute(name, String(value));
  }
  for (const child of children) if (child) node.append(child);
  return node;
}

/**
 * Sends an event up to the dashboard.
 * @param {HTMLElement} source
 * @param {string} type
 * @param {object} detail
 */
export function announce(source, type, detail) {
  source.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}
