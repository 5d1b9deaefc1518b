"""The names of the files, folders and layers of a result."""

STUDY, STUDY_AS_RUN = "study.toml", "study-as-run.toml"
ALL_TECHNOLOGIES = "all_technologies"
PUBLISHED = "published"
DESIGNS = "designs.json.gz"
GEOPACKAGE = "plan.gpkg"
GEOMETRY = {
    "plants": "Point",
    "sites": "Point",
    "catchments": "MultiPolygon",
    "supply": "MultiPolygon",
    "states": "MultiPolygon",
}
# Each kind of result, and a file that it alone has.
MARKS = {"plan": "plants.csv", "site": "options.csv", "comparison": "totals.csv"}
