// The unsaved changes to a table of places. The tab keeps them across a reload, as rows that were
// taken out and rows that were put in, so that they also fit a table that another tab has saved.
function draftOf(saved, columns) {
  const name = `coolsite:${location.pathname}`;
  const textOf = (row) => JSON.stringify(columns.map((column) => row[column] ?? ""));
  const rowOf = (text) => Object.fromEntries(JSON.parse(text).map((cell, n) => [columns[n], cell]));
  const base = saved.map(textOf);

  function less(texts, others) {
    const counts = new Map();
    for (const text of others) counts.set(text, (counts.get(text) ?? 0) + 1);
    return texts.filter((text) => counts.set(text, (counts.get(text) ?? 0) - 1).get(text) < 0);
  }

  const { out = [], put = [] } = JSON.parse(sessionStorage.getItem(name)) ?? {};
  const texts = [...base], waiting = [...put];
  let clashes = 0;
  for (const text of out) {
    const at = texts.indexOf(text);
    if (at < 0) clashes += 1;
    else texts.splice(at, 1, ...waiting.splice(0, 1));
  }

  return {
    rows: [...texts, ...waiting].map(rowOf),
    isRestored: out.length + put.length > 0,
    clashes,
    // False if the browser has no room for them.
    keep(rows) {
      const now = rows.map(textOf);
      try {
        sessionStorage.setItem(name, JSON.stringify({ out: less(base, now), put: less(now, base) }));
        return true;
      } catch {
        return false;
      }
    },
    drop: () => sessionStorage.removeItem(name),
  };
}
