// Sends the files and the choices, and shows what comes back as it comes.

import { element, find, say } from "./dom.js";

const mostBytes = 255 * 2 ** 20;
const doneWithBadRows = 3;
let running = null;

async function* happeningsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = read.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop();
    yield* lines.map(line => JSON.parse(line));
  }
}

function showRunning(isRunning, status) {
  const hadFocus = document.activeElement === find("cancel");
  find("cancel").hidden = !isRunning;
  find("progress").hidden = !isRunning;
  find("progress").removeAttribute("value");
  find("status").textContent = status;
  if (hadFocus && !isRunning) {
    find("run").focus();
  }
}

/** The menus show the columns that were found. */
function showNotice({ code, severity, text }) {
  if (severity === "error") {
    say(find("error"), text);
  } else if (code !== "columns-found") {
    find("messages").append(element("li", {}, severity === "warning" ? `Warning: ${text}` : text));
  }
}

function titleOf(name) {
  if (name.endsWith(".html")) {
    return "Download the report";
  }
  return /\.totals\.\w+$/.test(name) ? "Download the totals" : "Download the results";
}

async function showResults(files, command) {
  const blobs = [...files].map(([name, pieces]) => [name, new Blob(pieces, { type: "application/octet-stream" })]);
  const report = await blobs.find(([name]) => name.endsWith(".html"))[1].text();
  const links = blobs.map(([name, blob]) => element("a", { className: "button", download: name, href: URL.createObjectURL(blob) }, titleOf(name)));
  find("downloads").replaceChildren(...links);
  find("command").textContent = command;
  find("report").srcdoc = report;
  find("results").hidden = false;
}

async function follow(response, onPlan) {
  const files = new Map();
  let command;
  for await (const happening of happeningsOf(response)) {
    command ??= happening.command;
    if (happening.plan) {
      onPlan(happening.plan);
    } else if (happening.notice) {
      showNotice(happening.notice);
    } else if (happening.progress) {
      find("status").textContent = happening.progress;
      if (happening.share !== undefined) {
        find("progress").value = happening.share;
      }
    } else if (happening.file) {
      const bytes = Uint8Array.from(atob(happening.piece), letter => letter.charCodeAt(0));
      files.set(happening.file, [...(files.get(happening.file) ?? []), bytes]);
    } else if (happening.exit !== undefined) {
      return { files, command, exit: happening.exit };
    }
  }
  throw new Error("the answer broke off");
}

/** Stops any run, and takes away results that no longer go with the choices. */
export function discard(status) {
  running?.abort();
  running = null;
  for (const link of find("downloads").children) {
    URL.revokeObjectURL(link.href);
  }
  find("results").hidden = true;
  say(find("error"), null);
  showRunning(false, status);
}

/** @param files The table, and perhaps a census and a map, by those names. */
export async function run(choices, files, onPlan) {
  discard("");
  find("messages").replaceChildren();
  const sent = Object.entries(files).filter(([, file]) => file);
  if (sent.reduce((sum, [, file]) => sum + file.size, 0) > mostBytes) {
    say(find("error"), "The files are too large: the page takes 256 MB in all. Gzip the table, or use the command, which has no limit.");
    return;
  }

  const body = new FormData();
  body.append("choices", JSON.stringify(choices));
  sent.forEach(([name, file]) => body.append(name, file));
  const own = (running = new AbortController());
  showRunning(true, "Running…");
  try {
    const response = await fetch("analysis", { method: "POST", body, signal: own.signal });
    if (!response.ok) {
      throw new Error(await response.text());
    }
    const { files: outputs, command, exit } = await follow(response, onPlan);
    if (outputs.size > 0) {
      await showResults(outputs, command);
    }
    if (running === own) {
      running = null;
      showRunning(false, { 0: "Done.", [doneWithBadRows]: "Done, but some results are doubtful, invalid or did not converge." }[exit] ?? "Stopped.");
    } else {
      find("results").hidden = true;
    }
  } catch (error) {
    if (!own.signal.aborted) {
      discard("Stopped.");
      const advice = error instanceof TypeError ? "If the file has changed, choose it again; otherwise see that 'gpuprev serve' is still running." : "";
      say(find("error"), `${error.message}. ${advice}`);
    }
  }
}
