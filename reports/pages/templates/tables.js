// Tables that can be sorted, searched, copied and saved. Text reaches the page only through textContent.
const tables = (() => {
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ").trim();
  const [group, point] = (1000.5).toLocaleString(language).replace(/\d/g, "");
  const figure = (text) => Number(text.replaceAll(group, "").replace(point, ".").replace(/[%\s]/g, "").replace("−", "-") || NaN);
  const order = (a, b) => (a > b) - (a < b);
  const heading = (head) => [...head.childNodes].map((node) => node.textContent.trim()).filter(Boolean).join(", ");

  // A spreadsheet would run text that starts like a formula.
  function asText(rows, separator) {
    const cell = (value) => {
      if (typeof value !== "string") return String(value ?? "").replace(".", point);
      const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
      return /["\n\t,;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    };
    return rows.map((row) => row.map(cell).join(separator)).join("\r\n");
  }

  function button(bar, text, act) {
    const node = bar.appendChild(document.createElement("button"));
    node.textContent = text;
    node.addEventListener("click", () => act(node));
    return node;
  }

  // `rows` gives the headings, and then each row that is shown.
  function toolbar(box, name, rows) {
    const bar = Object.assign(document.createElement("div"), { className: "tools" });
    box.before(bar);
    button(bar, words.copy, (node) => {
      const put = (event) => { event.clipboardData.setData("text/plain", asText(rows(), "\t")); event.preventDefault(); };
      document.addEventListener("copy", put, { once: true });
      node.textContent = document.execCommand("copy") ? words.copied : words.cannotCopy;
      document.removeEventListener("copy", put);
      setTimeout(() => (node.textContent = words.copy), 1500);
    });
    button(bar, words.save, () => {
      const file = new Blob(["\ufeff", asText(rows(), point === "," ? ";" : ",")], { type: "text/csv" });
      Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${plain(`${document.body.dataset.of} ${document.querySelector('[data-plan][aria-pressed="true"]')?.firstChild.textContent ?? ""} ${name()}`).replaceAll(" ", "-").slice(0, 100)}.csv` }).click();
    });
    if (box.querySelector(".extra")) button(bar, words.allColumns, () => box.classList.toggle("whole")).className = "narrow";
    return bar;
  }

  function sorter(head, sort) {
    const act = () => {
      const falling = head.ariaSort !== "descending";
      for (const other of head.parentNode.cells) other.ariaSort = null;
      head.ariaSort = falling ? "descending" : "ascending";
      sort(falling ? -1 : 1);
    };
    head.tabIndex = 0;
    head.addEventListener("click", act);
    head.addEventListener("keydown", (event) => event.key === "Enter" && act());
  }

  for (const table of document.querySelectorAll(".scroll > table:not(#plants)")) {
    const heads = [...table.rows[0].cells], isFigure = heads.map((head) => head.classList.contains("number"));
    const value = (cell, column) => (isFigure[column] && !isNaN(figure(cell.textContent)) && !cell.textContent.includes("%") ? figure(cell.textContent) : heading(cell));
    const bar = toolbar(table.parentNode, () => table.dataset.name, () => [
      heads.map(heading), ...[...table.rows].slice(1).filter((row) => !row.hidden).map((row) => [...row.cells].map(value)),
    ]);
    const rows = [...table.tBodies[0].rows];
    heads.forEach((head, column) => sorter(head, (sign) => {
      const key = ({ cells }) => (!isFigure[column] ? cells[column].textContent : isNaN(figure(cells[column].textContent)) ? -Infinity : figure(cells[column].textContent));
      table.tBodies[0].append(...rows.sort((a, b) => sign * order(key(a), key(b))));
    }));
    if (rows.length > 15) {
      const search = Object.assign(document.createElement("input"), { type: "search", placeholder: words.findRow, ariaLabel: words.findRow });
      const texts = new Map(rows.map((row) => [row, plain([...row.cells].map((cell) => cell.textContent).join(" "))]));
      search.addEventListener("input", () => rows.forEach((row) => (row.hidden = !plain(search.value).split(" ").every((word) => texts.get(row).includes(word)))));
      bar.prepend(search);
    }
  }
  return { plain, order, heading, toolbar, sorter };
})();
