// Lays settings out as labelled controls. Their values live in a plain object, by flag.

import { element, menu, newId } from "./dom.js";
import { termKinds } from "./questions.js";

function columnMenu(setting, values, table, set) {
  const isFound = !values[setting.flag] && table.roles[setting.role];
  const found = isFound && `Found: ${table.roles[setting.role].map(column => table.columns[column].name).join(" + ")}`;
  const none = setting.role ? found || (values[setting.flag] ? "Find it by its name" : "Not found") : setting.none;
  const choices = [["", none], ...table.columns.map(column => [column.choice, column.name])];
  return menu(choices, values[setting.flag] ?? "", { onchange: event => set(event.target.value) });
}

function ticks(setting, values, table, set) {
  const boxes = labelsOf(table).map(column => element("input", { type: "checkbox", value: column.choice, checked: values[setting.flag]?.includes(column.choice) }));
  const onchange = () => set(boxes.filter(box => box.checked).map(box => box.value));
  const labels = labelsOf(table).map((column, place) => element("label", {}, boxes[place], ` ${column.name}`));
  return element("div", { className: "ticks", role: "group", ariaLabel: setting.label, onchange }, ...labels);
}

function fileBox(setting, values, set) {
  const box = element("input", { type: "file", onchange: () => set(box.files[0]) });
  if (values[setting.flag]) {
    const chosen = new DataTransfer();
    chosen.items.add(values[setting.flag]);
    box.files = chosen.files;
  }
  return box;
}

/** The columns that hold no counts. */
function labelsOf(table) {
  const used = Object.values(table.roles).flat();
  return table.columns.filter((_, column) => !used.includes(column));
}

function labelled(text, control, name) {
  Object.assign(control, { id: newId() }).dataset.name = name;
  return [element(control.tagName === "DIV" ? "span" : "label", { htmlFor: control.id }, text), control];
}

function terms(setting, values, table, set) {
  const kinds = values[setting.flag] ?? new Map();
  return labelsOf(table).flatMap(column => {
    const onchange = event => set(kinds.set(column.choice, event.target.value));
    return labelled(column.name, menu(termKinds, kinds.get(column.choice) ?? "", { onchange }), `term:${column.choice}`);
  });
}

function controlOf(setting, values, table, set) {
  switch (setting.kind) {
    case "column":
      return columnMenu(setting, values, table, set);
    case "columns":
      return ticks(setting, values, table, set);
    case "file":
      return fileBox(setting, values, set);
    case "text":
      return element("input", { type: "text", placeholder: setting.hint, value: values[setting.flag] ?? "", onchange: event => set(event.target.value) });
    default: {
      const options = setting.needs ? table.mapKeys.map(key => [key, key]) : setting.options;
      values[setting.flag] ??= options[0]?.[0];
      return menu(options, values[setting.flag], { onchange: event => set(event.target.value) });
    }
  }
}

/** A label and a control for each setting. */
export function fields(settings, values, table, onChange) {
  return settings
    .filter(setting => !setting.needs || values[setting.needs])
    .flatMap(setting => {
      const set = value => {
        values[setting.flag] = value;
        onChange(setting);
      };
      return setting.kind === "terms" ? terms(setting, values, table, set) : labelled(setting.label, controlOf(setting, values, table, set), setting.flag);
    });
}

/** Replaces a container's controls, and gives the keyboard's focus back to the one that had it. */
export function refill(container, children) {
  const focused = container.contains(document.activeElement) ? document.activeElement : null;
  const name = focused?.closest("[data-name]")?.dataset.name;
  container.replaceChildren(...children);
  const successor = [...container.children].find(child => name && child.dataset.name === name);
  const box = [...(successor?.querySelectorAll("input") ?? [])].find(each => each.value === focused.value);
  (box ?? successor)?.focus({ preventScroll: true });
}
