"""What is said of the user's files, by its code."""

from ...datasets.language import mark, mark_n

OF_INPUTS: dict[str, str | tuple[str, str]] = {
    "harvest_columns": mark("Harvests are from {columns}, in {units}."),
    "crops_without_residues": mark("No residues are counted for {crops}."),
    "blank_harvests": mark(
        "Cells with no figure count as no harvest. There are {count:,}, and the first is in row "
        "{row}."
    ),
    "load_of_ramp": mark(
        "It is read as RAMP's output: {days:,} days by the minute, in watts, repeated over the "
        "year."
    ),
    "load_column": mark('The load is "{heading}", in {unit}.'),
    "load_times_floor": mark('"{heading}" is multiplied by load.floor_m2, {floor_m2:,.0f} m2.'),
    "nearest_pixel": mark(
        "{count:,} of the sites have no data in {file}, and take the nearest pixel, up to "
        "{km:,.0f} km away."
    ),
    "raster_size": mark("It has {width:,} by {height:,} pixels of about {km:.2g} km."),
    "weekdays_moved": mark(
        "Its days are moved by up to three, so that weekends fall on the tariff's."
    ),
    "hours_filled": mark("{count:,} hours of {file} are filled from other days."),
    "over_a_year": mark("It holds more than a year. Each date is the latest that it has."),
    "one_week": mark("{file} has one week, which stands for all the year."),
    "moved_to_local_time": mark("Its times are moved to UTC{hours:+d}, the time of the weather."),
    "step_ends": mark("Each time is the end of its step."),
    "mean_of_years": mark("Each month is the mean of {years}."),
    "no_dates": mark("It has no dates, so its days run from 1 January."),
    "load_steps": mark("It has {count:,} steps of {minutes:g} minutes."),
    "no_times": mark("It has no times, so its {count:,} rows run from midnight on 1 January."),
    "converted": mark('"{heading}" is converted from {units}.'),
    "totals_left_out": mark("Left out as totals: row {rows}."),
    "columns_unused": mark("Not used: {columns}."),
    "longitudes_to_360": mark("Its longitudes run from 0 to 360."),
    "axes_swapped": mark("{file} has latitude and longitude swapped. They are put right."),
    "several_points": mark("{file} has several points in row {rows}. Each row is one place."),
    "shapes_repaired": mark_n(
        "{count:,} shape crosses itself, and is repaired.",
        "{count:,} shapes cross themselves, and are repaired.",
    ),
    "no_coordinates": mark("{file} has no coordinates in row {rows}. Those are left out."),
    "crs": mark("Its CRS is {name}."),
    "no_crs": mark("It names no CRS, and is taken to be in longitude and latitude."),
    "weather_gaps": mark(
        "{count:,} hours of {file} are missing, and are filled from the days beside them."
    ),
    "several_years": mark("It holds several years. Each month is that of the latest full one."),
    "clock_offset": mark(
        "By the sun, its stamps stand {hours:+g} h from the middle of each step in UTC."
    ),
    "clock_corrected": mark("The clock of {file} is {hours:+g} h from the sun's. It is put right."),
    "steps_interpolated": mark("Its steps of {hours:g} hours are interpolated."),
    "kelvin": mark("Its temperatures are in kelvin."),
    "unlikely_price": mark(
        "{file} gives {key} = {value:,.6g}, where {low:,.4g} to {high:,.4g} is likely. Check its "
        "unit and its currency."
    ),
    "partly_abroad": mark(
        "{share:.0%} of {file} lies outside the land of {country}, whose people, harvests and "
        "growth are the only ones that the atlas puts in it."
    ),
    "in_country": mark("It lies in {country}."),
    "people_grown": mark("From {year} to {base_year} they grow by {growth:.1%}."),
    "unlikely_people": mark(
        "{file} gives {people:,.0f} people, where the atlas has {atlas:,.0f}. The file's figure "
        "is used: check its unit and its extent."
    ),
    "load_shape": mark("Space cooling follows its shape. The amount is still the model's."),
    "existing_idle": mark(
        "Existing plants in row {rows} have no demand of their kind within reach, and so serve "
        "none."
    ),
    "places_served_now": mark(
        "Of your places, they serve {fully:,} in full and {partly:,} in part."
    ),
    "states_on_study": mark("The study's own figures hold in {states}."),
    "file_columns_unused": mark("These columns of {file} are not used: {columns}."),
    "column_range": mark("{column} is from {low:g} to {high:g}."),
    "states_unchanged": mark("{file} has no {states}: their people are unchanged."),
    "census": mark("It gives {people:,.0f} people in {given} of the {states} states."),
    "hourly_weather": mark(
        "{file} is {kind} weather for latitude {lat:g}, longitude {lon:g}: {air_c:.1f} C, and "
        "{sun:,.0f} kWh/m2 of sun a year."
    ),
    "no_humidity": mark("{file} has no humidity, so that is the atlas's."),
    "monthly_weather": mark(
        "{file} is a {kind} file. Its months of {columns} are used, and the hours are modelled."
    ),
    "far_weather": mark(
        "{count:,} of the sites take their weather from a place up to {km:,.0f} km away."
    ),
    "sun_unit": mark("It is in {unit}: {mean:.2f} kWh/m2 a day on average."),
    "temperature_unit": mark("It is in {unit}, from {low:.1f} to {high:.1f} C at the sites."),
    "no_commodity": mark(
        "{file} names no commodity or kind of place in row {rows}, so demand.place_kind = "
        '"{kind}" holds. Add a column "commodity".'
    ),
    "repeated_place": mark("{file} repeats a place in row {rows}. It is counted once."),
    "named_outside": mark("The rows that lie outside are {rows}."),
    "named_unplaced": mark("The rows with no coordinates are {rows}."),
    "named_closed": mark("Left out as closed: row {rows}."),
    "named_zero": mark("Left out, as they want nothing: row {rows}."),
    "named_no_heat": mark("Left out, as their fuel gives no heat to spare: row {rows}."),
    "rows_ignored": mark("Left out, as the study says: row {rows}."),
    "price_list": mark("It is a list of prices, so only its markets are used, each once."),
    "places_want": mark_n(
        "Its place wants {storage_t:,.4g} t of storage and {ice_t:,.4g} t of ice a day, with a "
        "mean load over the year of {mean_kw:,.4g} kW. A load that is given is taken as that of "
        "its season.",
        "Its {count:,} places want {storage_t:,.4g} t of storage and {ice_t:,.4g} t of ice a day, "
        "with a mean load over the year of {mean_kw:,.4g} kW. A load that is given is taken as "
        "that of its season.",
    ),
    "tonnes_over_kw": mark("{count:,} rows give both tonnes and kW. Their tonnes are used."),
    "rows_added": mark("Rows of one place and crop are added: row {rows}."),
    "parts_of_total": mark("Left out as parts of a total: row {rows}."),
    "repeated_row": mark("{file} repeats a row in row {rows}. It is counted once."),
    "total_of_places": mark("Left out as the total of the places: {names}."),
    "no_places": mark("It names no places, and is taken to be for {region}."),
    "national_totals": mark("It gives national totals, which are spread as the atlas's are."),
    "crops_from_atlas": mark("{file} has no {crops}: those are the atlas's."),
    "unlikely_harvest": mark(
        "{file} gives {tonnes:,.0f} t of {crop:word}, where the atlas has {atlas:,.0f}. The "
        "file's figure is used: check its unit."
    ),
    "sources_spare": mark_n(
        "Its source spares {heat_kw:,.0f} kW of heat while it runs, and {residue_t:,.0f} t of "
        "residues a year. Heat is free, and flows all day and all year, unless its row says "
        "otherwise.",
        "Its {count:,} sources spare {heat_kw:,.0f} kW of heat while they run, and "
        "{residue_t:,.0f} t of residues a year. Heat is free, and flows all day and all year, "
        "unless a row says otherwise.",
    ),
    "heat_assumed": mark(
        "{file} gives the power of {count:,} stations, and not their heat. Each is assumed to "
        "spare {ratio:.2f} kW for each kW, as an engine at {load:.0%} load would. One with a "
        "steam cycle, or that seldom runs, has less."
    ),
    "stations_left_out": mark("{count:,} stations are left out, as they run on {fuels}."),
    "settlements": mark("{count:,} settlements with {people:,.0f} people are the sites."),
    "settlements_outside": mark(
        "{count:,} settlements of {file}, with {people:,.0f} people, lie outside {region} and are "
        "left out. The first are in rows {rows}."
    ),
    "power_column": mark("Its column {column} is the demand for power, in kWh a year."),
    "onsset_column": mark("Its column {column} is used, as OnSSET defines it."),
    "raster_inside": mark("Of the {total:,.0f} in {file}, {inside:,.0f} lie in {region}."),
    "places_at_candidates": mark(
        "{count:,} of your {places:,} places have one within {km:.2g} km, and so can have a plant."
    ),
    "candidates": mark(
        "{count:,} are in {region} and not excluded. Of those that share a site, the nearest to "
        "it is taken, so {sites:,} sites can have a plant."
    ),
    "travel_time": mark("In {unit}: the farthest site is {hours:.1f} h from a city."),
    "line_distance": mark("Half of the sites lie within {km:.1f} km of a line."),
    "sites_excluded": mark("{count:,} sites lie in them. Their demand may be served from outside."),
    "rows_outside": mark("{count:,} rows of {file} lie outside {region}: left out."),
    "residues_changed": mark("It changes the {columns} of {count} residues."),
    "latest_year": mark("Each place's latest year is used, and not row {rows}."),
    "people_column": mark('People are from the column "{column}".'),
    "heat_piped": mark("Heat can be piped to {count:,} towns and places within {km:g} km."),
    "heat_too_cool": mark(
        "The heat of {names} is below {coolest_c:g} C, and so too cool to drive any chiller."
    ),
    "columns_unread": mark("Not read: {columns}."),
    "notes_left_out": mark("Left out as notes: row {rows}."),
    "sheet": mark('Its sheet "{sheet}" is read.'),
    "sheet_among": mark('Its sheet "{sheet}" is read, and not {others}.'),
    "not_lines": mark_n(
        "{count:,} shape is not a line, and is left out.",
        "{count:,} shapes are not lines, and are left out.",
    ),
    "not_areas": mark_n(
        "{count:,} shape is not an area, and is left out.",
        "{count:,} shapes are not areas, and are left out.",
    ),
    "places_held": mark_n("It holds {count:,} place.", "It holds {count:,} places."),
    "lines_held": mark_n("It holds {count:,} line.", "It holds {count:,} lines."),
    "areas_held": mark_n("It holds {count:,} area.", "It holds {count:,} areas."),
    "price_read": mark("{key} = {value:,.6g} {unit:word}, from {cell}."),
    "names_column": mark('Names are from "{column}": {names}.'),
    "unlikely_air": mark(
        "Your files give {own:.1f} C, where the atlas has {atlas:.1f}. Yours are used: check that "
        "they are of this place, and in the unit that is shown."
    ),
    "unlikely_sun": mark(
        "Your files give {own:.1f} kWh/m2 of sun a day, where the atlas has {atlas:.1f}. Yours "
        "are used: check that they are of this place, and in the unit that is shown."
    ),
    "load_assumed": mark(
        "{file} gives no load for {count:,} of its places of the kind {kind:word}. Each is "
        "assumed to have {key} = {value:g}."
    ),
    "in_rows": mark("{file}, row {rows}: {what}"),
    "in_store": mark("In this store: {what}"),
    "existing_plants": mark_n(
        "{count:,} lies in {region}, and counts until the end year.",
        "{count:,} lie in {region}, and count until the end year.",
    ),
    "existing_storage": mark("In all they hold {size:,.1f} t."),
    "existing_ice": mark("In all they make {size:,.1f} t of ice a day."),
    "existing_load": mark("Those that are given in kW serve {size:,.0f} kW on average."),
    "earlier_year_used": mark(
        "In {file}, some places have no figure for a crop's latest year. Their own latest year is "
        "used: row {rows}."
    ),
    "too_old": mark(
        "In {file}, some places have no figure for a crop's latest year. They are too old, and "
        "are left out: row {rows}."
    ),
    "harvests": mark("In {region}: {harvests}."),
    "harvest": mark("{crop:word} {tonnes:,.0f} t"),
    "harvest_of_year": mark("{crop:word} {tonnes:,.0f} t ({years})"),
    "no_crops_for": mark("{file} gives none of its crops for {names}."),
    "names_joined": mark('"{column}" is joined to {source}: all {count} names match.'),
    "people_per_km2": mark("Its values are people for each km2."),
    "people_per_pixel": mark("Its values are people for each pixel."),
    "room_too_cold": mark("{commodity:word} is harmed by a room at {room_c:g} C."),
    "room_too_warm": mark("a room at {room_c:g} C is too warm for {commodity:word}."),
    "stays_too_long": mark("{commodity:word} would stay for more than the {days:g} days it keeps."),
    "load_far_over": mark("the load is far over what its tonnes need, and is used as given."),
    "load_far_under": mark("the load is far under what its tonnes need, and is used as given."),
    "unlikely_load": mark(
        "The load peaks at {peak_kw:,.4g} kW, where {low:,g} to {high:,g} is likely. It is used "
        "as it is: check the unit of load.file."
    ),
    "site_sun_borrowed": mark("Sun and humidity are taken from land {km:,.0f} km away."),
    "no_food_balance": mark(
        "FAOSTAT has no food balance for {country}. People are taken to eat as those of like "
        "countries do."
    ),
    "no_harvests": mark(
        "FAOSTAT has no food balance for {country}. No residues are counted. People are taken to "
        "eat as those of like countries do."
    ),
    "border_modelled": mark(
        "The borders of {state} are modelled from the nearest listed places, as the atlas's map "
        "is older than they are. Give region.boundary for the official ones."
    ),
    "borders_modelled": mark(
        "The borders of {count} of the {states} states are modelled from the nearest listed "
        "places, as the atlas's map is older than they are. Give region.boundary for the official "
        "ones."
    ),
    "sun_borrowed": mark(
        "At {count:,} of the sites, on small islands or coasts, the sun and humidity are those of "
        "land up to {km:,.0f} km away."
    ),
    "too_large": mark("{file} is larger than {mb:g} MB."),
    "not_copied": mark(
        "The result holds no copy of inputs/{name}. To run its study.toml again, copy your own to "
        "that place in its folder."
    ),
    "total_load": mark("The load peaks at {peak_kw:,.0f} kW, and is {mwh:,.0f} MWh a year."),
    "air_and_fuel": mark("The air is at {air_c:.1f} C on average. The fuel is {fuel:word}."),
    "total_sites": mark(
        "Sites: {sites:,}, on {km2:,.0f} km2. Towns: {towns:,}. States: {states:,}. Climate "
        "zones: {zones}."
    ),
    "total_people": mark("{people:,.0f} people in {year}, of whom {on_grid:,.0f} are on a grid."),
    "total_residues": mark(
        "{spare_t:,.0f} t of spare residues a year, from harvests of {harvest_t:,.0f} t."
    ),
    "mean_climate": mark("{air_c:.1f} C and {sun:,.0f} kWh/m2 of sun where people live."),
    "total_demand": mark("{gwh:,.1f} GWh of cooling wanted a year."),
}
