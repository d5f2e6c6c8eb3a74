// Lays settings out as labelled controls. Their values live in a plain object, by flag.

import { element, menu, newId } from "./dom.js";
import { termKinds } from "./questions.js";

const nameOf = column => column.name || column.choice;

function columnMenu(setting, values, table, set) {
  const withRole = table.columns.filter(column => column.role === setting.role);
  const found = !values[setting.flag] && withRole.length > 0 && `Found: ${withRole.map(nameOf).join(" + ")}`;
  const none = setting.role ? found || (values[setting.flag] ? "Find it by its name" : "Not found") : "None";
  const choices = [["", none], ...table.columns.map(column => [column.choice, nameOf(column)])];
  return menu(choices, values[setting.flag] ?? "", { onchange: event => set(event.target.value) });
}

function ticks(setting, values, table, set) {
  const boxes = labelsOf(table).map(column => element("input", { type: "checkbox", value: column.choice, checked: values[setting.flag]?.includes(column.choice) }));
  const onchange = () => set(boxes.filter(box => box.checked).map(box => box.value));
  const labels = labelsOf(table).map((column, place) => element("label", {}, boxes[place], ` ${nameOf(column)}`));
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
  return table.columns.filter(column => !column.role);
}

function labelled(text, control, name, help = "") {
  Object.assign(control, { id: newId(), title: help }).dataset.name = name;
  return [element(control.tagName === "DIV" ? "span" : "label", { htmlFor: control.id }, text), control];
}

function terms(setting, values, table, set) {
  const kinds = values[setting.flag] ?? new Map();
  return labelsOf(table).flatMap(column => {
    const onchange = event => set(kinds.set(column.choice, event.target.value));
    return labelled(nameOf(column), menu(termKinds, kinds.get(column.choice) ?? "", { onchange }), `term:${column.choice}`);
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
      return element("input", { type: "text", placeholder: setting.default ?? "", value: values[setting.flag] ?? "", onchange: event => set(event.target.value) });
    default: {
      const options = setting.listsMapKeys ? table.mapKeys.map(key => [key, key]) : setting.options;
      values[setting.flag] ??= options[0]?.[0];
      return menu(options, values[setting.flag], { onchange: event => set(event.target.value) });
    }
  }
}

/** A label and a control for each setting. */
export function fields(settings, values, table, onChange) {
  return settings
    .filter(setting => !setting.listsMapKeys || values.map)
    .flatMap(setting => {
      const set = value => {
        values[setting.flag] = value;
        onChange(setting);
      };
      return setting.kind === "terms" ? terms(setting, values, table, set) : labelled(setting.label, controlOf(setting, values, table, set), setting.flag, setting.help);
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
