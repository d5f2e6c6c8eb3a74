import { element, newId } from "./dom.js";

/**
 * A number that can be typed or slid, which is kept in values[key].
 * `reach` gives the slider's ends. They are set anew when a number is typed, but not while this slider moves.
 */
export function slider({ label, values, key, step, reach, onChange }) {
  const box = element("input", { type: "number", id: newId(), name: key, step: step < 1 ? "any" : 1, min: 0 });
  const range = element("input", { type: "range", step, ariaLabel: `${label}, slider` });

  function refresh() {
    const [least, most] = reach();
    range.min = Math.min(least, values[key]);
    range.max = Math.max(most, values[key]);
    range.value = values[key];
    if (box.valueAsNumber !== values[key]) {
      box.value = values[key];
    }
  }

  range.oninput = () => {
    values[key] = range.valueAsNumber;
    box.value = range.value;
    onChange();
  };
  box.oninput = () => {
    if (box.value !== "" && box.validity.valid) {
      values[key] = box.valueAsNumber;
      refresh();
      onChange();
    }
  };
  box.onblur = refresh;
  refresh();
  return { refresh, view: element("div", { className: "slider" }, element("label", { htmlFor: box.id }, label), box, range) };
}

/** Two sliders for a count out of a total. The share is kept when the total is slid. */
export function counts({ labels, values, keys, partReach, onChange }) {
  const [part, whole] = keys;
  let share = values[part] / values[whole];
  const ofPart = slider({
    label: labels[0],
    values,
    key: part,
    step: 1,
    reach: () => partReach(values[part], values[whole]),
    onChange() {
      share = values[part] / values[whole];
      onChange();
    },
  });
  const ofWhole = slider({ label: labels[1], values, key: whole, step: 1, reach: () => [1, Math.max(4 * values[whole], 100)], onChange() {} });
  ofWhole.view.addEventListener("input", event => {
    if (event.target.type === "range" && share <= 1) {
      values[part] = Math.round(share * values[whole]);
    }
    share = values[part] / values[whole];
    ofPart.refresh();
    onChange();
  });
  return [ofPart.view, ofWhole.view];
}

/** The ends for a count that is usually a small part of its total. */
export const fromZero = (part, whole) => [0, Math.min(whole, Math.max(4 * part, 20))];

/** Those for one that is usually nearly all of it. */
export const fromAll = (part, whole) => [whole - fromZero(whole - part, whole)[1], whole];
