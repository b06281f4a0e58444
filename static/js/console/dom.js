// Build elements with `h` and `s`, and put them on the page with `render`.
//
// Attributes: `on<event>` is a listener; `key` says which old element a new one stands for;
// null, undefined and false leave an attribute out (aria-* keep "false"); `style` may be an object.
// `render` keeps the old elements, so find an element by query afterwards, never by reference.

/** @typedef {Node | string | number | boolean | null | undefined | Children} Child */
/** @typedef {Child[]} Children */
/** @typedef {Record<string, any> | null} Attrs */
/** @typedef {{key: unknown, listeners: Record<string, Function>, live: Record<string, unknown>}} Made */

const SVG = "http://www.w3.org/2000/svg";

// A person changes these, so a render sets them only when it has a new value of its own.
const LIVE = ["value", "checked", "open"];

/** @type {WeakMap<EventTarget, Made>} */
const made = new WeakMap();

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Attrs} [attrs] @param {Children} children
 */
export function h(tag, attrs, ...children) {
  return build(document.createElement(tag), attrs ?? {}, children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag @param {Attrs} [attrs] @param {Children} children
 */
export function s(tag, attrs, ...children) {
  return build(document.createElementNS(SVG, tag), attrs ?? {}, children);
}

/**
 * Patch a container to match, so that focus, typed input and a click in progress survive.
 * An element with a `data-keep` attribute keeps its children: something else draws them.
 * @param {Element} container @param {Children} children
 */
export function render(container, ...children) {
  patchChildren(container, nodes(children));
}

/**
 * The one element that a selector must match.
 * @param {ParentNode} within @param {string} selector @returns {HTMLElement}
 */
export function find(within, selector) {
  const found = within.querySelector(selector);
  if (!found) throw new Error(`Nothing matches ${selector}`);
  return /** @type {HTMLElement} */ (found);
}

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element @param {Record<string, any>} attrs @param {Children} children
 */
function build(element, attrs, children) {
  /** @type {Made} */
  const record = { key: attrs.key, listeners: {}, live: {} };
  element.append(...nodes(children));
  for (const [name, value] of Object.entries(attrs)) {
    if (name === "key" || value === null || value === undefined) continue;
    if (name.startsWith("on")) {
      if (value) record.listeners[name.slice(2).toLowerCase()] = value;
    } else if (LIVE.includes(name) && name in element) {
      record.live[name] = value;
    } else if (name === "style" && typeof value === "object") {
      for (const [property, set] of Object.entries(value)) element.style.setProperty(property, set);
    } else if (name.startsWith("aria-") || typeof value !== "boolean") {
      element.setAttribute(name, String(value));
    } else if (value) {
      element.setAttribute(name, "");
    }
  }
  Object.assign(element, record.live);
  adopt(element, record);
  return element;
}

/** @param {Element} element @param {Made} record */
function adopt(element, record) {
  made.set(element, record);
  for (const type of Object.keys(record.listeners)) element.addEventListener(type, dispatch);
}

/** @param {Event} event */
function dispatch(event) {
  if (event.currentTarget) made.get(event.currentTarget)?.listeners[event.type]?.(event);
}

/** @param {Children} children @returns {Node[]} */
function nodes(children) {
  return children.flatMap((child) => {
    if (Array.isArray(child)) return nodes(child);
    if (child instanceof Node) return [child];
    if (child === null || child === undefined || typeof child === "boolean" || child === "") return [];
    return [document.createTextNode(String(child))];
  });
}

/** Nodes that can stand for each other share this. @param {Node} node */
function identity(node) {
  // One control must never turn into another under a finger or the keyboard's focus.
  const control = node instanceof Element ? [node.getAttribute("data-do"), node.getAttribute("data-target")] : [];
  return `${node.nodeName} ${made.get(node)?.key ?? control.join(" ")}`;
}

/** @param {Element} parent @param {Node[]} wanted */
function patchChildren(parent, wanted) {
  /** @type {Map<string, Node[]>} */
  const spare = new Map();
  for (const old of parent.childNodes) {
    if (wanted.includes(old)) continue;
    const alike = spare.get(identity(old));
    if (alike) alike.push(old);
    else spare.set(identity(old), [old]);
  }
  const kept = wanted.map((fresh) => {
    const old = fresh.parentNode === parent ? undefined : spare.get(identity(fresh))?.shift();
    return old ? patch(old, fresh) : fresh;
  });
  for (const unused of [...spare.values()].flat()) parent.removeChild(unused);
  let next = parent.firstChild;
  for (const node of kept) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/** @param {Node} old @param {Node} fresh */
function patch(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return old;
  }
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && name !== "open") old.setAttribute(name, value);
  }
  if (!fresh.hasAttribute("data-keep")) patchChildren(old, [...fresh.childNodes]);
  const before = made.get(old)?.live ?? {};
  const record = made.get(fresh);
  if (record) {
    for (const [name, value] of Object.entries(record.live)) {
      if (before[name] !== value && Reflect.get(old, name) !== value) Reflect.set(old, name, value);
    }
    adopt(old, record);
  }
  return old;
}
