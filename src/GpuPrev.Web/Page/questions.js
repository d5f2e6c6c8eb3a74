// What can be asked of a file, and the flags that each setting stands for.
// A setting's kind is a menu of `choices`, one `column`, several `columns`, `text`, a `file`, or the model's `terms`.

const column = (flag, label, none = "None") => ({ kind: "column", flag, label, none });
const columns = (flag, label) => ({ kind: "columns", flag, label });
const choices = (flag, label, ...options) => ({ kind: "choices", flag, label, options });
const text = (flag, label, hint) => ({ kind: "text", flag, label, hint });
const role = (name, label) => ({ ...column(`--column=${name}`, label), role: name });
const census = { kind: "file", flag: "census", label: "A census, with a column 'population'" };
const threshold = text("--threshold", "Also give the chance of exceeding", "such as 5%");

export const questions = {
  estimate: {
    text: "What is the prevalence in each row, or in each group of rows?",
    settings: [
      columns("--by", "Add the rows up by"),
      column("--weight", "For an overall figure, weight the rows by"),
      column("--column=pool_size", "If pools were tested, their size is in"),
      choices(
        "--method",
        "Method",
        ["bayes", "Bayesian, as in the chart above"],
        ["melded", "Confidence limits that allow for an uncertain test"],
        ["blaker", "Exact limits, for a known test"],
        ["firth", "Firth's, for pools and a known test"],
      ),
      choices("--per", "Show as", ["", "Percentages"], ["1000", "Cases per 1,000"], ["100000", "Cases per 100,000"]),
      threshold,
    ],
    priorFlags: (prior, values) => (values["--method"] === "bayes" ? ["--solver=quadrature", ...flag("--prior", prior)] : []),
  },
  hierarchy: {
    text: "What do many herds or regions say together, and could they be free of disease?",
    settings: [
      columns("--count-by", "Add the rows up into populations by"),
      choices("--infected", "Are all the populations infected?", ["", "Yes, all of them"], ["beta(1,1)", "Some may be free"]),
      choices("--region-free", "Could they all be free?", ["", "No"], ["0.1", "It is unlikely (10%)"], ["0.5", "As likely as not"], ["0.9", "It is likely (90%)"]),
      column("--weight", "For an overall figure, weight them by"),
      threshold,
    ],
    priorFlags: prior => flag("--mu", prior),
  },
  survey: {
    text: "What does a survey with weights, strata or clusters say of the whole population?",
    settings: [
      column("--weight", "Each person's sampling weight"),
      column("--strata", "The strata"),
      column("--cluster", "The clusters"),
      columns("--by", "Give a result for each"),
      census,
    ],
    priorFlags: prior => (prior ? ["--method=bayes", `--prior=${prior}`] : []),
  },
  regress: {
    text: "How does the prevalence vary with area, age or time?",
    remark: "A regression has priors of its own, so the prevalence beforehand is not used.",
    settings: [{ kind: "terms", flag: "--model" }, columns("--by", "Give a result for each"), census],
    priorFlags: () => [],
  },
};

export const termKinds = [
  ["", "Not in the model"],
  ["group", "Areas or groups that are alike"],
  ["slope", "A number, or a few fixed kinds"],
  ["time", "Time"],
];

export const everyQuestion = [
  choices("test", "The sensitivity and specificity", ["", "As on the sliders above"], ["file", "From the file's own columns"]),
  { kind: "file", flag: "map", label: "A map of the areas, as GeoJSON" },
  { ...choices("--map-key", "The map names each area in"), needs: "map" },
  choices("format", "Results as", ["csv", "CSV"], ["xlsx", "Excel"]),
];

export const reading = [
  role("positive", "The positives"),
  role("tested", "The number tested"),
  role("result", "Or each person's result"),
  choices("--subtotals", "Rows that look like totals", ["", "Leave out if their sums agree"], ["drop", "Leave out"], ["keep", "Count like any other"]),
];

export const moreReading = [
  role("negative", "The negatives"),
  role("percent", "The percentage positive"),
  role("count", "How many had each result"),
  { ...text("--result", "What results mean", "such as 1=positive, 2=negative"), isList: true },
  { ...text("--missing", "Codes for no data", "such as -5, 999"), isList: true },
  column("--fill-down", "A blank repeats the label above, in"),
  choices("--spellings", "Labels spelled in several ways", ["", "Join them"], ["keep", "Keep them apart"]),
  choices("--decimal", "The decimal mark", ["", "Detect it"], ["point", "Point"], ["comma", "Comma"]),
  choices("--separator", "Between cells", ["", "Detect it"], ["comma", "Comma"], ["semicolon", "Semicolon"], ["tab", "Tab"]),
  text("--sheet", "The workbook's sheet", "its name or number"),
  text("--encoding", "The text's encoding", "such as windows-1250"),
];

function flag(name, value) {
  return value ? [`${name}=${value}`] : [];
}

function modelOf(terms) {
  const written = [...terms].filter(([, kind]) => kind).map(([name, kind]) => {
    const quoted = /^[A-Za-z]\w*$/.test(name) ? name : `\`${name}\``;
    return { group: `(1|${quoted})`, slope: quoted, time: `walk(${quoted})` }[kind];
  });
  return written.join(" + ") || "1";
}

/** The flags that one setting comes to. */
export function flagsOf(setting, value) {
  if (!setting.flag.startsWith("--")) {
    return [];
  }
  if (setting.kind === "terms") {
    return flag(setting.flag, modelOf(value ?? []));
  }
  if (setting.isList) {
    return (value ?? "").split(",").flatMap(item => flag(setting.flag, item.trim()));
  }
  return flag(setting.flag, setting.kind === "columns" ? value?.join(",") : value?.trim());
}
