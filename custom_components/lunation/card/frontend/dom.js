/**
 * Describes an element. Strings become text nodes, so no name can ever be read as markup.
 * A child that is false keeps its place.
 * @param {string} tag
 * @param {Sketch["attributes"]} attributes
 * @param {...Child} children
 * @returns {Sketch}
 */
export const element = (tag, attributes = {}, ...children) => ({ tag, attributes, children });

/** @type {WeakMap<Node, Sketch>} */
const drawn = new WeakMap();

/**
 * Makes a node's children match, and keeps what it can: new nodes would end a drag, lose the focus
 * and make a screen reader start again. `svg:` before a tag makes it SVG.
 * @param {Node} parent
 * @param {Child[]} children
 */
export function render(parent, children) {
  children.forEach((child, index) => {
    const sketch = (typeof child === "object" && child) || undefined;
    /** @type {any} */
    let node = parent.childNodes[index];
    if (!node || drawn.get(node)?.tag !== sketch?.tag) {
      const fresh = sketch ? create(sketch.tag) : new Text();
      if (node) node.replaceWith(fresh);
      else parent.appendChild(fresh);
      node = fresh;
    }
    if (!sketch) {
      if (node.data !== (child || "")) node.data = child || "";
      return;
    }
    const old = drawn.get(node)?.attributes ?? {};
    for (const name in { ...old, ...sketch.attributes }) {
      const value = sketch.attributes[name];
      if (value === old[name]) continue;
      if (name.startsWith("on")) node[name] = value || null;
      else if (value === false || value === undefined) node.removeAttribute(name);
      else node.setAttribute(name, value);
    }
    drawn.set(node, sketch);
    render(node, sketch.children);
  });
  while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

/** @param {string} tag */
const create = (tag) =>
  tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);

/**
 * Sends an event up to the dashboard.
 * @param {HTMLElement} source
 * @param {string} type
 * @param {object} detail
 */
export function announce(source, type, detail) {
  source.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}
