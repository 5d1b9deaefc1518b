// What the panel says of a plant or of a site. `open` shows another plant.
coolsite.describe = (open) => {
  const { data, element, number, percent, rate } = coolsite, { plants, sites } = data;

  function facts(pairs) {
    const table = element("table");
    for (const [name, value] of pairs.filter(Boolean)) table.insertRow().append(element("td", name), element("td", value, "number"));
    return table;
  }

  function cashChart(p) {
    const cash = plants.cash[p], top = Math.max(...cash, 0), span = top - Math.min(...cash, 0), step = 260 / cash.length;
    const add = (parent, tag, attributes, text = "") => {
      const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
      for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
      node.textContent = text;
      return node;
    };
    const svg = add(element("div"), "svg", { viewBox: "0 0 300 122", role: "img", "aria-label": words.cash, class: "cash" });
    const y = (usd) => 16 + (90 * (top - usd)) / span;
    cash.forEach((usd, age) => {
      const fill = usd < 0 ? "#D55E00" : age === cash.length - 1 && plants.salvage[p] ? "#56B4E9" : "#0072B2";
      const bar = add(svg, "rect", { x: 40 + age * step, y: y(Math.max(usd, 0)), width: step * 0.8, height: (90 * Math.abs(usd)) / span, fill });
      add(bar, "title", {}, `${plants.build_year[p] + age}: ${number(usd)} USD`);
    });
    if (plants.salvage[p]) add(svg, "text", { x: 300, y: 10, "text-anchor": "end" }, say("salvage", { value: number(plants.salvage[p] / 1000) }));
    for (const usd of [top, top - span]) add(svg, "text", { x: 36, y: y(usd) + 3, "text-anchor": "end" }, number(usd / 1000));
    add(svg, "text", { x: 40, y: 119 }, plants.build_year[p]);
    add(svg, "text", { x: 300, y: 119, "text-anchor": "end" }, data.years.at(-1));
    return svg;
  }

  function links(title, others) {
    const list = element("ul", "", "links");
    for (const p of others) {
      const link = element("button", `${plants.plant_id[p]}, ${plants.name[p]}: ${plants.service[p].toLowerCase()}, ${plants.build_year[p]}. ${say("npv", { year: data.years[0] })}: ${number(plants.base_npv_usd[p])} USD`);
      link.addEventListener("click", () => open(p));
      list.appendChild(element("li")).append(link);
    }
    return others.length ? [element("h4", title), list] : [];
  }

  function plant(p) {
    const sizes = Object.entries(data.parts).filter(([, sizes]) => sizes[p]).map(([name, sizes]) => [name.split("|")[0], `${number(sizes[p])} ${name.split("|")[1]}`]);
    const built = plants.build_year[p], of = (column, unit, digits) => {
      const value = number(plants[column][p], digits);
      return unit in words ? say(unit, { value, year: data.years.at(-1) }) : `${value} ${unit}`;
    };
    const any = (name, column, ...rest) => plants[column][p] && [name, of(column, ...rest)];
    return [
      element("h3", `${plants.name[p]}, ${plants.state[p]}`),
      element("p", say("plant", { id: plants.plant_id[p], kind: plants.kind[p], kw: number(plants.kw[p]), year: built })),
      element("h4", words.whyHere), element("p", plants.why[p], "why"),
      facts([
        [words.capex, of("capex_usd", "USD")], [say("npv", { year: data.years[0] }), of("base_npv_usd", "USD")],
        built > data.years[0] && [say("npvBuilt", { year: built }), of("npv_usd", "USD")],
        [words.chance, percent(plants.chance_of_positive_npv[p], 0)],
        [words.irr, rate("irr", p)], [words.equityIrr, rate("equity_irr", p)],
        [words.cover, number(plants.debt_service_cover[p], 2)],
        [words.payback, plants.payback_years[p] === null ? words.never : of("payback_years", "years", 2)],
        [words.tariff, of("break_even_tariff_usd_per_kwh", "USD/kWh")],
        any(words.storage, "storage_t", "t"), any(words.ice, "ice_t_per_day", "tADay"),
        any(words.fee, "break_even_fee_usd_per_crate_day", "USD", 2), any(words.residues, "biomass_t_per_year", "tAYear"),
        [words.co2, of("end_co2_t", "tIn")],
      ]),
      element("h4", words.cash), cashChart(p),
      element("h4", words.equipment), facts(sizes),
      ...links(words.also, coolsite.largestFirst.filter((other) => plants.site[other] === plants.site[p] && other !== p)),
    ];
  }

  function site(s) {
    const servers = data.servers[s] ?? [];
    return [
      element("h3", `${sites.name[s]}, ${sites.state[s]}`),
      ...(servers.length ? links(words.servedBy, servers) : [element("h4", words.notServed), element("p", sites.why[s], "why")]),
      element("h4", say("in", { year: data.years[0] })),
      facts([
        [words.people, number(sites.people[s])],
        [words.grid, words[sites.supply[s]] ?? "–"], 
        // These are of a project that is not built, and would seem to be of the plant that is.
        ...(servers.length ? [] : [
          [words.cheapest, sites.cheapest[s] || "–"],
          [words.bestNpv, `${number(sites.best_npv[s])} USD`], [words.bestIrr, percent(sites.best_irr[s])],
          [words.diesel, `${number(sites.diesel[s])} USD/l`], [words.carbon, `${number(sites.carbon[s])} USD/t`],
        ]),
        [words.residueValue, `${number(sites.residue_value[s])} USD/t`],
      ]),
    ];
  }

  return { plant, site };
};
