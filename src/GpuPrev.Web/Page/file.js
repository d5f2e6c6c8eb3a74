// The user's own file: the question, the settings, and how it is read.

import { beliefs } from "./beliefs.js";
import { element, find, say } from "./dom.js";
import { statedBeliefs } from "./example.js";
import { fields, refill } from "./fields.js";
import { questions } from "./questions.js";
import { discard, run } from "./run.js";
import { controlsOf, flagsOf } from "./settings.js";

const flatPrior = "beta(1,1)";
const shared = {};
const table = { columns: [], mapKeys: [] };
let data = null;
let command = "estimate";
let readingValues = {};
let valuesByCommand = {};

const ownValues = () => (valuesByCommand[command] ??= {});

function layOut() {
  const { first, more, everyQuestion, reading, moreReading } = controlsOf(command);
  const { remark } = questions[command];
  const remarks = remark ? [element("p", { className: "quiet" }, remark)] : [];
  refill(find("settings"), [...fields(first, ownValues(), table, outdate), ...fields(everyQuestion, shared, table, changeShared), ...remarks]);
  refill(find("more-settings"), fields(more, ownValues(), table, outdate));
  refill(find("reading"), fields(reading, readingValues, table, start));
  refill(find("more-reading"), fields(moreReading, readingValues, table, start));
}

async function propertiesOf(map) {
  try {
    const geography = JSON.parse(await map.text());
    const first = geography.features?.[0] ?? geography;
    return [...new Set([...Object.keys(first.properties ?? {}), ...("id" in first ? ["id"] : [])])];
  } catch {
    // The run will say what is wrong with it.
    return [];
  }
}

async function changeShared(setting) {
  outdate();
  if (setting.flag === "map") {
    table.mapKeys = shared.map ? await propertiesOf(shared.map) : [];
    delete shared["--map-key"];
    layOut();
  }
}

function seePlan({ columns }) {
  if (JSON.stringify(columns) !== JSON.stringify(table.columns)) {
    table.columns = columns;
    layOut();
  }
}

async function start() {
  const { sensitivity, specificity, prior } = await statedBeliefs();
  if (!(sensitivity?.notation && specificity?.notation && prior?.notation)) {
    discard("");
    say(find("error"), "Correct the marked figure on the sliders first.");
    return;
  }

  find("borrowed").hidden = shared.test === "file" || Boolean(beliefs.sensitivity.isStated && beliefs.specificity.isStated);
  const { first, more, everyQuestion, reading, moreReading } = controlsOf(command);
  const flagsFrom = (settings, values) => settings.flatMap(setting => flagsOf(setting, values[setting.flag]));
  const flags = [
    ...(shared.test === "file" ? [] : [`--se=${sensitivity.notation}`, `--sp=${specificity.notation}`]),
    ...flagsFrom([...first, ...more], ownValues()),
    ...questions[command].priorFlags(prior.notation === flatPrior ? null : prior.notation, ownValues()),
    ...flagsFrom([...reading, ...moreReading], readingValues),
    ...flagsFrom(everyQuestion, shared),
  ];
  await run({ command, flags, format: shared.format }, { data, census: ownValues().census, map: shared.map }, seePlan);
}

function take(file) {
  if (file) {
    data = file;
    readingValues = {};
    valuesByCommand = {};
    table.columns = [];
    find("choices").hidden = false;
    layOut();
    start();
  }
}

/** A file dropped anywhere on the page is taken, since the browser would otherwise leave the page to show it. */
function acceptDrops() {
  const isOwnBox = event => event.target.type === "file";
  addEventListener("dragover", event => {
    event.preventDefault();
    find("drop").classList.add("over");
  });
  addEventListener("dragleave", () => find("drop").classList.remove("over"));
  addEventListener("drop", event => {
    find("drop").classList.remove("over");
    if (!isOwnBox(event) && event.dataTransfer.files.length > 0) {
      event.preventDefault();
      find("data").files = event.dataTransfer.files;
      take(event.dataTransfer.files[0]);
      find("file").scrollIntoView();
    }
  });
}

export function outdate() {
  if (data) {
    discard("Press Run for results with these choices.");
  }
}

export function startFileSection() {
  for (const [name, question] of Object.entries(questions)) {
    const onchange = () => {
      command = name;
      layOut();
      outdate();
    };
    const button = element("input", { type: "radio", name: "question", value: name, checked: name === command, onchange });
    find("questions").append(element("label", {}, button, ` ${question.text}`));
  }
  find("data").onchange = event => take(event.target.files[0]);
  find("choices").onsubmit = event => {
    event.preventDefault();
    start();
  };
  find("cancel").onclick = () => discard("Cancelled.");
  find("copy").onclick = async () => {
    getSelection().selectAllChildren(find("command"));
    await navigator.clipboard.writeText(find("command").textContent);
    find("status").textContent = "The command is copied.";
  };
  acceptDrops();
}
