// What can be asked of a file. The settings themselves are the tool's own, as `gpuprev describe` lists them.
// A question names those to show first, with a menu of its own where that is plainer than a box. The rest are folded away.

export const questions = {
  estimate: {
    text: "What is the prevalence in each row, or in each group of rows?",
    first: {
      "count-by": {},
      weight: {},
      method: {
        options: [
          ["bayes", "Bayesian, as in the chart above"],
          ["melded", "Confidence limits that allow for an uncertain test"],
          ["blaker", "Exact limits, for a known test"],
          ["firth", "Firth's, for pools and a known test"],
        ],
      },
      per: { options: [["", "100, as percentages"], ["1000", "1,000"], ["100000", "100,000"]] },
      threshold: {},
    },
    roles: { pool_size: "If pools were tested, their size is in" },
    hidden: ["prior", "solver", "positive", "tested"],
    priorFlags: (prior, values) => (values["--method"] === "bayes" ? ["--solver=quadrature", ...flag("--prior", prior)] : []),
  },
  hierarchy: {
    text: "What do many herds or regions say together, and could they be free of disease?",
    first: {
      "count-by": {},
      infected: { options: [["", "All of them"], ["beta(1,1)", "Some may be free"]] },
      "region-free": { options: [["", "None"], ["0.1", "Unlikely (10%)"], ["0.5", "As likely as not"], ["0.9", "Likely (90%)"]] },
      weight: {},
      threshold: {},
    },
    hidden: ["mu", "apparent"],
    priorFlags: prior => flag("--mu", prior),
  },
  survey: {
    text: "What does a survey with weights, strata or clusters say of the whole population?",
    first: { weight: {}, strata: { kind: "column" }, cluster: {}, by: {}, census: {} },
    hidden: ["prior", "method"],
    priorFlags: prior => (prior ? ["--method=bayes", `--prior=${prior}`] : []),
  },
  regress: {
    text: "How does the prevalence vary with area, age or time?",
    remark: "A regression has priors of its own, so the prior of the prevalence is not used.",
    first: { model: {}, by: {}, census: {} },
    hidden: [],
    priorFlags: () => [],
  },
};

export const termKinds = [
  ["", "Not in the model"],
  ["group", "Areas or groups that are alike"],
  ["slope", "A number, or a few fixed kinds"],
  ["time", "Time"],
];

export const countRoles = { positive: "The positives", tested: "The number tested", result: "Or each person's result" };

export const otherRoles = { negative: "The negatives", percent: "The percentage positive", count: "How many had each result" };

export function flag(name, value) {
  return value ? [`${name}=${value}`] : [];
}
