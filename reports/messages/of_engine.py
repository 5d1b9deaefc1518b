"""What the engine has to say of a plan or a site, by its code."""

from ...datasets.language import mark, mark_n

OF_ENGINE: dict[str, str | tuple[str, str]] = {
    "far_figure": mark(
        "{key} = {value:,.10g} is far outside its usual range of {low:,.15g} to {high:,.15g} "
        "{unit:word}. It is used as given."
    ),
    "grid_everywhere": mark(
        "Every site is taken to be on the grid. For the grid as it is modelled, set grid.coverage "
        '= "atlas".'
    ),
    "no_grid": mark(
        "This study has no grid. Where there is one, cooling is worth less than it is valued "
        'here. For the grid as it is modelled, set grid.coverage = "atlas".'
    ),
    "libr_unchecked": mark(
        "The one single-effect LiBr chiller that we know to be measured in the field took a tenth "
        "more heat than ours."
    ),
    "two_stage_unchecked": mark("The two-stage chiller is checked on no real machine."),
    "mills_modelled": mark(
        "Some plants burn the residues of mills that are modelled, and may not exist. Give the "
        "real ones as layers.heat_sources."
    ),
    "constraints_added": mark(
        "The plan keeps constraints that a program added. study.toml does not hold them."
    ),
    "gap_open": mark(
        "A plan up to {gap:.1%} better may exist, which is more than solver.gap allows. Raise "
        "solver.time_limit_s to search for longer, or solver.tile_km if the region is large "
        "enough to be solved in tiles."
    ),
    "appraised": mark(
        "The plants are those of an earlier plan, appraised with other assumptions. The maps of "
        "all sites, the reasons given for each, and the supply curve are still as planned."
    ),
    "of_scenario": mark("{scenario}: {note}"),
    # Limits and targets, by name.
    "budget": mark("the budget"),
    "budget_of_period": mark("the budget of {year}"),
    "budget_of_year": mark("the yearly budgets from {year}"),
    "build_rate": mark("the build rate of {year}"),
    "co2_cap": mark("the CO2 cap of {year}"),
    "plant_at": mark("a plant at {site}"),
    "added_constraints": mark("what the added constraints allow"),
    "access_target": mark("the access target"),
    "gap_target": mark("the target"),
    "most_absorption": mark("as much absorption as can be"),
    "cheaper_elsewhere": mark("cheaper places"),
    "least_irr": mark("the least IRR"),
    "goal": mark("the goal"),
    "residues": mark("residues"),
    "neighbours": mark("neighbours"),
    "access_of_all": mark("a cold chain for {percent:g} % of the people of {region} by {year}"),
    "access_of_rural": mark(
        "a cold chain for {percent:g} % of the rural people of {region} by {year}"
    ),
    "access_of_town": mark(
        "a cold chain for {percent:g} % of the people in towns of {region} by {year}"
    ),
    # What a plan does not reach.
    "target_counts_nobody": mark(
        "The access target counts nobody, and so has no effect. Check goal.access_of, and give "
        'your own places a column "people".'
    ),
    "gap_held_back": mark_n(
        "In {state} the target is not met: {share:.0%} of the gap is closed, held back by "
        "{causes}.",
        "In {count} states the target is not met, held back by {causes}. The lowest is {state}, "
        "with {share:.0%} of its gap closed. summary.json lists them.",
    ),
    "gap_out_of_reach": mark_n(
        "In {state} the target is not met: {share:.0%} of the gap is closed. The rest is too "
        "scattered for the smallest plant, or has no site for one.",
        "In {count} states the target is not met, as the rest of their gap is too scattered for "
        "the smallest plant, or has no site for one. The lowest is {state}, with {share:.0%} of "
        "its gap closed. summary.json lists them.",
    ),
    "no_gap": mark("There is no gap to close: the stores that stand meet all of the need."),
    "target_held_back": mark(
        "The target of {target} is not met. The plan reaches {share:.1%}, held back by {causes}."
    ),
    "target_out_of_reach": mark(
        "The target of {target} is not met. The plan reaches {share:.1%}, held back by the "
        "smallest size of plant, the reach of a catchment and the fuel at hand."
    ),
    "more_targets_missed": mark_n(
        "{count} more target is not met: summary.json lists it.",
        "{count} more targets are not met: summary.json lists them.",
    ),
    "service_outbid": mark(
        "No plant for {service:service} is chosen. At the best site a kWh is worth {worth:.3f} "
        "USD, and others pay better."
    ),
    "service_loses": mark(
        "No plant for {service:service} is chosen. At the best site a kWh is worth {worth:.3f} "
        "USD, and it falls short by {shortfall:.3f}."
    ),
    "demand_too_brief": mark(
        "{share:.0%} of the demand for {service:service} is left out: it comes in so few hours "
        "that even compression cannot be sized for it."
    ),
    "heat_unusable": mark(
        "No chiller on offer can give {service:service} from the heat of {names}."
    ),
    "demand_unservable": mark(
        "No plant on offer can serve {share:.0%} of the demand for {service:service}. {why}"
    ),
    # Why a plan is empty.
    "added_constraints_bar_all": mark(
        "No plan within the added constraints and the study's limits beats building nothing."
    ),
    "budget_too_small": mark(
        "The budget of {budget:,.0f} USD is too small: the cheapest useful plant costs "
        "{cheapest:,.0f} USD."
    ),
    "no_plant_within": mark("No whole plant fits within {limit}."),
    "out_of_time": mark(
        "The time limit passed before any plan was found. Raise solver.time_limit_s."
    ),
    "haul_too_far": mark(
        "Some plants would pay on local residues, but not once those are hauled from afar."
    ),
    "no_place_served": mark("None of your places gets a plant. {site}: {why}"),
    "no_site_left": mark("No site is left for a plant by {keys}."),
    "irr_bars_all": mark(
        "No plant that would serve the goal reaches the IRR of {percent:g} % that "
        "limits.least_irr asks for."
    ),
    "none_serves_goal": mark("Some plants would pay, but none of them serves the goal."),
    "no_plant_pays": mark(
        "No plant pays. The best site is {site}, where {service:service} would cost "
        "{cost_usd_per_kwh:.3f} USD/kWh and is worth {worth_usd_per_kwh:.3f}."
    ),
    "pays_at_carbon": mark("It would break even at a carbon price of {usd:,.0f} USD/t."),
    "little_demand": mark(
        "There is too little demand: the largest catchment needs {kw:.1f} kW of cooling on "
        "average, and the smallest plant is {least_kw:g} kW."
    ),
    "little_demand_allowed": mark(
        "There is too little demand around the sites that {keys} allow: the largest catchment "
        "needs {kw:.1f} kW of cooling on average, and the smallest plant is {least_kw:g} kW."
    ),
    "machines_too_large": mark(
        "There is too little demand: the largest catchment needs {kw:.1f} kW on average, and no "
        "machine on offer is sold below {least_kw:g} kW."
    ),
    "no_design": mark(
        "No plant can be designed: none of the technologies on offer can meet a catchment's load "
        "all year, with the heat, sun and residues within reach."
    ),
    # Why a site has no plant.
    "nobody": mark("Nobody lives here."),
    "none_fits": mark(
        "No plant fits: there is too little demand, or no design has the fuel for it."
    ),
    "none_reaches": mark("No plant fits: none may stand here, and none nearby reaches it."),
    "not_given": mark("It is not among your places."),
    "feeds": mark("It feeds {plants}."),
    "feeds_none": mark("No plant of this plan stands here."),
    "need_is_met": mark("No plant: the stores that stand are taken to meet its need."),
    "not_needed_for_target": mark("No plant: the target is met without it."),
    "served_now": mark("No plant: an existing one already serves all of its demand."),
    "forbidden": mark("No plant: siting.forbid names it."),
    "no_candidate": mark(
        "No plant: no place of layers.candidates lies within demand.shared_km of it."
    ),
    "excluded": mark("No plant: it lies within layers.exclusions."),
    "outbid_for_budget": mark(
        "No plant: other places make better use of the budget. Its cheapest plant would cost "
        "{usd:,.0f} USD."
    ),
    "outbid_for_limits": mark(
        "No plant: other places make better use of the limits of the study. Its cheapest plant "
        "would cost {usd:,.0f} USD."
    ),
    "outbid_for_residues": mark(
        "No plant: others make better use of the residues within its reach."
    ),
    "below_least_irr": mark("No plant: none there reaches limits.least_irr."),
    "no_people_given": mark(
        "No plant: the goal counts people, and it serves none that can be counted."
    ),
    "costs_over_gain": mark(
        "No plant: its cooling would cost {cost:.3f} USD per kWh, and its users would gain "
        "{gain:.3f}. To build one all the same, name it in siting.require."
    ),
    "costs_over_income": mark(
        "No plant: its cooling would cost {cost:.3f} USD per kWh, and it would earn {income:.3f}. "
        "To build one all the same, name it in siting.require."
    ),
    "load_too_brief": mark(
        "No plant: its load comes in so few hours that no plant can be sized for it."
    ),
    "none_can_serve": mark("No plant: none on offer can serve it. {why}"),
    "load_too_small": mark(
        "No plant: it needs {kw:.2g} kW, and the smallest {chiller:item} has {least_kw:g} kW."
    ),
    "too_few_residues": mark(
        "No plant: there are too few residues within reach, and no plant on other heat can meet "
        "its load."
    ),
    # Why a machine cannot serve.
    "not_for_vaccines": mark("No absorption refrigerator meets the WHO's standard for vaccines."),
    "makes_no_cold": mark("The {chiller:item} makes power, and no cold."),
    "makes_no_power": mark("The {chiller:item} makes cold, and the load is one of power."),
    "too_cold": mark("The {chiller:item} cannot supply below {supply_c:g} C."),
    "sinks_over_limits": mark("No sink for the {chiller:item} keeps to the study's [limits]."),
    "no_sink": mark("The {chiller:item} has nothing to reject its heat to."),
    "idle": mark(
        "The {chiller:item} with the {sink:item} cannot run for {share:.0%} of the load. {cause}"
    ),
    "crystallises": mark("The solution crystallises."),
    "temperatures_too_near": mark("Its heat is too cool for so warm a sink."),
    "edge_of_envelope": mark("It is at the edge of its envelope."),
    # A site study's options, and what is noted of them.
    "option_given": mark("Your plant"),
    "option_on_grid": mark("Compression on the grid"),
    "option_on_diesel": mark("Compression on diesel"),
    "option_compression_pv": mark("Compression with PV"),
    "option_solar_only": mark("Compression on PV alone"),
    "option_waste_heat": mark("Waste heat alone"),
    "option_waste_heat_and_gas": mark("Waste heat and gas"),
    "option_solar_heat": mark("With solar heat"),
    "option_solar_heat_and_pv": mark("With solar heat and PV"),
    "option_biomass": mark("Biomass"),
    "option_power_only": mark("PV, battery, diesel"),
    "option_power_and_grid": mark("PV, battery, diesel and the grid"),
    "option_power_waste_heat": mark("Power from waste heat"),
    "option_power_solar_heat": mark("Power from solar heat"),
    "option_power_biomass": mark("Power from biomass"),
    "switched_off": mark("The study has switched off what this needs."),
    "mill_gives_too_little": mark(
        "It would burn {t:rounded} t a year, and the mill and its store can give it "
        "{most_t:rounded} t."
    ),
    "load_not_met": mark("No such plant meets the load all year."),
    "too_little_waste_heat": mark(
        "The site has too little waste heat that is hot enough, in the hours of the load. Give "
        "site.waste_heat_kw for a mill, or prices.grid_sale_usd_per_kwh to run an engine for the "
        "grid."
    ),
    "waste_heat_suffices": mark(
        "The least-cost plant burns no biomass, as the site's waste heat is enough."
    ),
    "pv_forced": mark(
        "The least-cost plant has less PV than this, or none. It is shown with enough for "
        "{share:.0%} of its power."
    ),
    "collectors_forced": mark(
        "The least-cost plant has fewer {item:item} than this, or none. It is shown with enough "
        "for {share:.0%} of its heat."
    ),
    "part_of_load": mark(
        "The waste heat is enough for {share:.0%} of the load. The plant serves that share in "
        "every hour, and compression serves the rest."
    ),
    "gas_share": mark("Gas gives {share:.0%} of its heat."),
    "rankine_forced": mark(
        "The Rankine unit is given a real part of the load, whether that pays or not."
    ),
    "sizes_rounded": mark(
        "Its sizes are rounded up to what can be bought. At the exact sizes its NPV would be "
        "{exact_usd:,.0f} USD, and not {usd:,.0f}."
    ),
    "engine_added": mark("It needs a diesel engine of {kw:,.1f} kW, which is counted."),
    "priced_as_smallest": mark(
        "No {chiller:item} is sold below {kw:g} kW, so it is priced as that."
    ),
    "load_unmet": mark("It leaves {share:.0%} of the load unmet, and earns nothing for that."),
    "shown_at_full_load": mark(
        "Hours and months are shown at the full load. Money and yearly figures are at {share:.0%} "
        "of it, for the use and the stops under [operation]."
    ),
    "site_grid_modelled": mark(
        "The site is modelled as on a grid that is out for {hours:,.0f} hours a year. Set "
        'grid.outage_hours_per_year to what you know, or grid.coverage = "none".'
    ),
    "site_off_grid": mark(
        'The site is taken to have no grid. If it has one, set grid.coverage = "all".'
    ),
    "from_plan": mark(
        "The regional plan gave this plant an NPV of {npv_usd:,.0f} USD, in the weather of its "
        "climate zone. Here it runs in the weather of its own site."
    ),
    "heat_is_free": mark("Here its heat is free, flows all year, and needs no pipe."),
    "grid_never_comes": mark("In the plan the grid serves it from {year}. Here it never does."),
    "valued_as_planned": mark(
        "Its customers may not all have the same supply of power as it has. So its cooling is "
        "valued as in the plan, at {usd:.3f} USD/kWh."
    ),
}
