// The survey on the sliders. One request is under way at a time, and the next one takes the latest values.

import { beliefCard, beliefs } from "./beliefs.js";
import { element, find, say } from "./dom.js";
import { counts, fromZero } from "./slider.js";

const sample = { positive: 50, tested: 3330 };
const cards = {};
let drawing = Promise.resolve();
let waitingSince = null;
let latest = null;

/** Each belief as the server took it, once it has caught up with the sliders. */
export async function statedBeliefs() {
  await drawing;
  return latest;
}

async function fetchExample() {
  const request = { ...sample, width: find("chart").clientWidth, beliefWidth: cards.prior.width };
  for (const [name, belief] of Object.entries(beliefs)) {
    request[name] = belief.values;
  }
  const response = await fetch("example", { method: "POST", body: JSON.stringify(request) });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.json();
}

function show(shown) {
  latest = shown;
  for (const [name, card] of Object.entries(cards)) {
    card.show(shown?.[name] ?? {});
  }
  find("finding").textContent = shown.error ?? shown.finding;
  find("chart").innerHTML = shown.chart ?? "";
  find("example-command").textContent = shown.command ?? "";
  say(find("note"), shown.note);
}

/** The delay runs from the move to the start of the frame that shows it. */
async function redraw() {
  const moved = waitingSince;
  waitingSince = null;
  try {
    show(await fetchExample());
  } catch (error) {
    show({ error: `There is no result. Is 'gpuprev serve' still running? (${error.message})` });
  }
  requestAnimationFrame(() => {
    const { duration } = performance.measure("redraw", { start: moved });
    find("delay").textContent = `Redrawn in ${Math.round(duration)} ms.`;
  });
}

function askForRedraw() {
  if (waitingSince === null) {
    waitingSince = performance.now();
    drawing = drawing.then(redraw);
  }
}

export function startExample(onBeliefChange) {
  const sliders = counts({ labels: ["Tested positive", "of people tested"], values: sample, keys: ["positive", "tested"], partReach: fromZero, onChange: askForRedraw });
  find("controls").append(element("fieldset", { id: "sample" }, element("legend", {}, "The sample"), ...sliders));
  for (const name of ["prior", "sensitivity", "specificity"]) {
    cards[name] = beliefCard(name, () => {
      askForRedraw();
      onBeliefChange();
    });
    find("controls").append(cards[name].view);
  }
  addEventListener("resize", askForRedraw);
  askForRedraw();
}
