import { element, menu, say } from "./dom.js";
import { counts, fromAll, fromZero, slider } from "./slider.js";

const accuracyKinds = [["study", "From a validation study"], ["number", "Known exactly"], ["opinion", "An opinion"]];

/** The three things that a user states, as the worked example has them. Shares are in percent. */
export const beliefs = {
  sensitivity: {
    title: "Sensitivity",
    meaning: "The share of infected people who test positive.",
    kinds: accuracyKinds,
    studyLabels: ["Tested positive", "of known cases"],
    reach: [40, 100],
    values: { kind: "study", correct: 103, total: 122, value: 85, bound: 75, certainty: 95 },
  },
  specificity: {
    title: "Specificity",
    meaning: "The share of uninfected people who test negative.",
    kinds: accuracyKinds,
    studyLabels: ["Tested negative", "of known non-cases"],
    reach: [85, 100],
    values: { kind: "study", correct: 399, total: 401, value: 99.5, bound: 98.5, certainty: 95 },
  },
  prior: {
    title: "The prior for the prevalence",
    meaning: "What you would have said without these data.",
    kinds: [["unknown", "No idea"], ["number", "A rough guess"], ["study", "From an earlier survey"], ["opinion", "An opinion"]],
    studyLabels: ["True cases", "of people"],
    reach: [0.1, 50],
    values: { kind: "unknown", correct: 4, total: 200, value: 2, bound: 10, certainty: 95 },
  },
};

function controlsOf(belief, onChange) {
  const { values } = belief;
  const share = (label, key, reach = belief.reach) => slider({ label, values, key, step: 0.1, reach: () => reach, onChange }).view;
  switch (values.kind) {
    case "number":
      return [share("It is (%)", "value")];
    case "study":
      return counts({
        labels: belief.studyLabels,
        values,
        keys: ["correct", "total"],
        partReach: belief === beliefs.prior ? fromZero : fromAll,
        onChange,
      });
    case "opinion":
      return [share("It is most likely (%)", "value"), share("and I am this sure (%)", "certainty", [55, 99.9]), share("that it is above (%)", "bound")];
    default:
      return [];
  }
}

/** A card in which a belief is stated, and `show`, which takes what the server made of it. */
export function beliefCard(name, onChange) {
  const belief = beliefs[name];
  const controls = element("div");
  const chart = element("div");
  const words = element("p", { className: "quiet" });
  const error = element("p", { className: "caution", role: "alert", hidden: true });

  function changed() {
    belief.isStated = true;
    const side = controls.querySelector("[name=bound]")?.labels[0];
    side?.replaceChildren(`that it is ${belief.values.bound > belief.values.value ? "below" : "above"} (%)`);
    onChange();
  }

  const layOut = () => controls.replaceChildren(...controlsOf(belief, changed));
  const kind = menu(belief.kinds, belief.values.kind, {
    ariaLabel: `${belief.title}: how it is known`,
    onchange() {
      belief.values.kind = kind.value;
      layOut();
      changed();
    },
  });
  layOut();

  return {
    view: element(
      "fieldset",
      { id: name },
      element("legend", {}, belief.title),
      element("p", { className: "quiet" }, belief.meaning),
      kind,
      controls,
      chart,
      words,
      error,
    ),
    get width() {
      return controls.clientWidth;
    },
    show(shown) {
      // The chart is the server's own drawing, and holds none of the user's text.
      chart.innerHTML = shown.chart ?? "";
      say(words, shown.words && `That is ${shown.words}.`);
      say(error, shown.error);
    },
  };
}
