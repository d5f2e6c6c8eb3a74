// Sorts, filters and pages every table. Only one page of rows is ever laid out, so 10,000 rows stay quick.
for (const table of document.querySelectorAll("table")) {
  const rows = [...table.tBodies[0].rows];
  const size = 100;
  let [matching, page, showsAll] = [rows, 0, false];
  const controls = Object.assign(document.createElement("div"), { className: "paging" });
  const add = (tag, properties) => controls.appendChild(Object.assign(document.createElement(tag), properties));
  const filter = add("input", { type: "search", placeholder: "Find", ariaLabel: "Find rows", oninput: () => refresh() });
  const previous = add("button", { textContent: "Previous", onclick: () => show(page - 1) });
  const next = add("button", { textContent: "Next", onclick: () => show(page + 1) });
  add("button", { textContent: "All or pages", onclick: () => { showsAll = !showsAll; show(0); } });
  const place = add("span", {});

  function show(wanted) {
    page = wanted;
    const shown = showsAll ? matching : matching.slice(page * size, (page + 1) * size);
    const body = document.createDocumentFragment();
    for (const row of shown) {
      row.hidden = false;
      body.append(row);
    }
    table.tBodies[0].replaceChildren(body);
    previous.disabled = page === 0;
    next.disabled = page * size + shown.length >= matching.length;
    place.textContent = `Rows ${Math.min(page * size + 1, matching.length)} to ${page * size + shown.length} of ${matching.length}`;
  }

  function refresh() {
    const text = filter.value.toLowerCase();
    matching = rows.filter(row => row.textContent.toLowerCase().includes(text));
    show(0);
  }

  for (const heading of table.tHead.rows[0].cells) {
    heading.querySelector("button")?.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      const key = row => heading.className === "number" ? Number(row.cells[heading.cellIndex].dataset.value ?? sign * Infinity) : row.cells[heading.cellIndex].textContent;
      const compare = heading.className === "number" ? (a, b) => (a > b) - (a < b) : new Intl.Collator(undefined, { numeric: true }).compare;
      const keys = new Map(rows.map(row => [row, key(row)]));
      rows.sort((a, b) => sign * compare(keys.get(a), keys.get(b)));
      for (const other of table.tHead.rows[0].cells) {
        other.ariaSort = other === heading ? (sign > 0 ? "ascending" : "descending") : null;
      }
      refresh();
    });
  }

  if (rows.length > size) {
    table.parentElement.before(controls);
    show(0);
  }
}
