// Builds elements. Text is only ever set as text, so a name in a user's file cannot become markup.

let lastId = 0;

export const find = id => document.getElementById(id);

export const newId = () => `control-${++lastId}`;

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Shows an element with this text, or hides it if there is none. */
export function say(target, text) {
  target.textContent = text ?? "";
  target.hidden = !text;
}

/** A menu of [value, text] pairs. */
export function menu(choices, value, properties) {
  const options = choices.map(([each, text]) => element("option", { value: each, selected: each === value }, text));
  return element("select", properties, ...options);
}
