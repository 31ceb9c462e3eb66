// The only way in which the page makes elements. Strings become text nodes, never markup.

export const byId = id => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Leaves what has not changed alone, so that its text can be selected and copied. */
export function setChildren(parent, children) {
  children.forEach((child, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(child);
    else if (old.isEqualNode(child)) return;
    else if (old.hasChildNodes() && old.cloneNode().isEqualNode(child.cloneNode())) setChildren(old, [...child.childNodes]);
    else old.replaceWith(child);
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

export const setText = (id, text) => setChildren(byId(id), [document.createTextNode(text)]);

/** A cell is a string, an element, or { text, look } with the look "warn" or "quiet". */
export function setTable(id, headers, rows) {
  const cell = (tag, content) => element(tag, content.look, content.text ?? content);
  const head = element("thead", "", element("tr", "", ...headers.map(header => cell("th", header))));
  const body = element("tbody", "",
    ...rows.map(row => element("tr", "", ...row.map((content, at) => cell(at ? "td" : "th", content)))));
  setChildren(byId(id), headers.length ? [head, body] : [body]);
}
