// Finds plants, places and states by name, whatever the accents, hyphens and commas.
coolsite.search = (() => {
  const { plants, sites, states } = coolsite.data, { plain } = tables, MOST = 8;
  let index;

  function entries() {
    const entry = (name, state, id, size, target) => {
      const near = name.startsWith(words.near), own = plain(name.slice(near ? words.near.length : 0));
      return { label: [name + (id ? ` (${id})` : ""), state].filter(Boolean).join(", "), own: own.replaceAll(" ", ""), all: `${own} ${plain(`${id} ${state}`)}`.replaceAll(" ", ""), id: plain(id), near, size, target, state: target.state ?? state };
    };
    return [
      ...(states.length > 1 ? states : []).map(({ name }) => entry(name, words.state.toLowerCase(), "", 1e12, { state: name })),
      ...sites.name.map((name, site) => entry(name, sites.state[site], "", sites.people[site], { site })),
      ...plants.name.map((name, plant) => entry(name, plants.state[plant], plants.plant_id[plant], plants.kw[plant] / 1e6, { plant })),
    ];
  }

  // With a `state`, only what lies in it is found.
  return (typed, state) => {
    index ??= entries();
    const parts = plain(typed).split(" "), name = plain(typed.split(",")[0]).replaceAll(" ", "");
    const fit = (each) => (each.own === name || each.id === name ? 4 : each.own.startsWith(name) ? 2 : 0) - each.near;
    const found = name ? index.filter((each) => (!state || each.state === state) && parts.every((word) => each.all.includes(word))) : [];
    const best = new Map();
    for (const each of found.sort((a, b) => fit(b) - fit(a) || b.size - a.size)) {
      if (best.size < MOST && !best.has(each.label)) best.set(each.label, each);
    }
    return [...best.values()];
  };
})();
