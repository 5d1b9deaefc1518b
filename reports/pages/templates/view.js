// The page's words, in its language.
const language = document.documentElement.lang, words = JSON.parse(document.getElementById("words").textContent);
const say = (name, figures) => words[name].replace(/\{(\w+)\}/g, (_, figure) => figures[figure]);

// Of two plans, the second waits in a template until the address names it.
const planAsked = () => document.getElementById(`plan-${new URLSearchParams(location.hash.slice(1)).get("view")}`);
const shownPlan = planAsked() ? 1 : 0;
if (shownPlan) for (const part of ["header", "main"]) document.querySelector(part).replaceWith(document.importNode(planAsked().content.querySelector(part), true));
addEventListener("hashchange", () => Boolean(planAsked()) !== Boolean(shownPlan) && location.reload());

// The address holds the view: its tab, and whatever the explorer adds. So Back and a shared link work.
const address = (() => {
  const listeners = [], tabs = [...document.querySelectorAll("section.tab")];
  const read = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1).replace(/^([\w-]+)$/, "tab=$1")));

  function write(changes, replace = false) {
    const entries = Object.entries({ ...read(), ...changes }).filter(([, value]) => (value ?? "") !== "");
    const hash = `#${new URLSearchParams(entries)}`;
    if (hash !== (location.hash || "#")) history[replace ? "replaceState" : "pushState"](null, "", hash);
  }

  function showTab() {
    const target = document.getElementById(read().tab ?? ""), open = target?.closest("section.tab") ?? tabs[0];
    for (const tab of tabs) tab.hidden = tab !== open;
    for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${open?.id}` ? "page" : null;
    return target === open ? null : target;
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="#"]:not([role])');
    if (!link) return;
    event.preventDefault();
    write({ tab: link.hash.slice(1) });
    showTab()?.scrollIntoView();
  });
  for (const button of document.querySelectorAll('[data-plan][aria-pressed="false"]')) button.addEventListener("click", () => {
    write({ view: button.dataset.plan, plant: "", kind: "" });
    location.reload();
  });
  addEventListener("popstate", () => [showTab, ...listeners].forEach((follow) => follow()));
  addEventListener("beforeprint", () => tabs.forEach((tab) => (tab.hidden = false)));
  addEventListener("afterprint", showTab);
  showTab();
  return { read, write, onChange: (listener) => listeners.push(listener) };
})();
