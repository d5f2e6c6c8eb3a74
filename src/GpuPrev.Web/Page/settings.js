// Makes the page's controls from the tool's list of settings, and flags from their values.
// A control's kind is a menu of `choices`, one `column`, several `columns`, `text`, a `file`, or the model's `terms`.

import { countRoles, flag, otherRoles, questions } from "./questions.js";

const { commands } = await (await fetch("settings")).json();

/** The sliders give these. */
const fromSliders = ["se", "sp"];

function kindOf(setting) {
  if (setting.type === "column") {
    return setting.list ? "columns" : "column";
  }
  if (setting.choices.length > 0 || setting.type === "switch") {
    return "choices";
  }
  return { "input-file": "file", formula: "terms" }[setting.type] ?? "text";
}

function optionsOf(setting) {
  if (setting.type === "switch") {
    return [["", "No"], ["on", "Yes"]];
  }
  const others = setting.choices.filter(choice => choice !== setting.default);
  return [["", setting.default ?? "Automatic"], ...others.map(choice => [choice, choice])];
}

/** A file is sent under its setting's name, and the server makes its flag. */
function controlOf(setting, changes = {}) {
  const kind = changes.options ? "choices" : kindOf(setting);
  return { ...setting, kind, flag: kind === "file" ? setting.name : setting.flag, options: optionsOf(setting), ...changes };
}

function roleControls(roles = {}) {
  return Object.entries(roles).map(([role, label]) => ({ kind: "column", flag: `--column=${role}`, label, role }));
}

/** The controls for a command, by the part of the page that holds them. */
export function controlsOf(command) {
  const { first, roles, hidden } = questions[command];
  const { settings } = commands.find(each => each.name === command);
  const named = (name, changes) => controlOf(settings.find(setting => setting.name === name), changes);
  const placed = [...Object.keys(first), ...hidden, ...fromSliders, "column", "subtotals"];
  const rest = (...topics) => settings.filter(setting => topics.includes(setting.topic) && !placed.includes(setting.name)).map(each => controlOf(each));
  return {
    first: [...Object.entries(first).map(([name, changes]) => named(name, changes)), ...roleControls(roles)],
    more: rest("analysis", "sampling"),
    everyQuestion: [
      { kind: "choices", flag: "test", label: "The sensitivity and specificity", options: [["", "As on the sliders above"], ["file", "From the file's own columns"]] },
      named("map"),
      named("map-key", { kind: "choices", listsMapKeys: true }),
      { kind: "choices", flag: "format", label: "Results as", options: [["csv", "CSV"], ["xlsx", "Excel"]] },
    ],
    reading: [...roleControls(countRoles), named("subtotals")],
    moreReading: [...roleControls(otherRoles), ...rest("preparing", "reading")],
  };
}

function modelOf(terms) {
  const written = [...terms].filter(([, kind]) => kind).map(([name, kind]) => {
    const quoted = /^[A-Za-z]\w*$/.test(name) ? name : `\`${name}\``;
    return { group: `(1|${quoted})`, slope: quoted, time: `walk(${quoted})` }[kind];
  });
  return written.join(" + ") || "1";
}

/** The flags that one control comes to. */
export function flagsOf(control, value) {
  if (!control.flag.startsWith("--")) {
    return [];
  }
  if (control.type === "switch") {
    return value ? [control.flag] : [];
  }
  if (control.kind === "terms") {
    return flag(control.flag, modelOf(value ?? []));
  }
  if (control.kind === "text" && control.list) {
    return (value ?? "").split(",").flatMap(item => flag(control.flag, item.trim()));
  }
  return flag(control.flag, control.kind === "columns" ? value?.join(",") : value?.trim());
}
