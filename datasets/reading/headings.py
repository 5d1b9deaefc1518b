"""What the words of a heading say: a role, or that its column cannot change a plan."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache

from ..errors import InputError, plain
from .roles import Role
from .units import Unit, is_unit, unit_in
from .words import words_of

# These change no meaning.
_NEUTRAL = re.compile(
    "of|the|in|a|at|for|le|la|l|main|primary|principale?|estimated?|est|approx(imate)?|total"
    "|usual|typical|available|installed|current|required|needed|mean|average|avg|moyenne?|media"
)
_MEAN = {"mean", "average", "avg", "moyen", "moyenne", "media"}
# First or last in a heading, these tell of a record, whatever it is of.
_OF_RECORDS = re.compile(
    r"\w*id|ids|idnr|\w?code|pcode|uuid|index|ref(erence)?|sn|sr|serial|(tele)?phone|tel|mobile"
    r"|e?mail|url|website|link|photo|image|date|year|time(stamp)?|version|other|commission\w*"
    r"|generation|sources?|notes?|comments?|remarks?|observations?|contact|manager|owner(ship)?"
)
_HARMLESS = re.compile(
    r"adm(in)?|state|province|region|district|county|subcounty|lga|ward|commune|department|country"
    r"|countryiso|iso|zone|city|town|village|locality|location|municipality|parish|division|block"
    r"|addr|address|adresse|street|postcode|zip|gps|geo\w*|alt(itude)?(mode)?|elevation|precision"
    r"|accuracy|coordinates?|position|osm|changeset|completeness|confidence|start|end|begin|today"
    r"|user(name)?|enumerator|surveyor|submit\w*|submission\w*|instance\w*|meta|key|review\w*"
    r"|attachments\w*|edits|formversion|description|tessellate|extrude|visibility|draworder|icon"
    r"|snippet|operator|operated|managed|company|agency|organi[sz]ation|tier|stalls?|traders?|shops"
    r"|vendors?|sellers?|beds|staff|doctors|nurses|employees|boats|canoes|farmers|members|distance"
    r"|area|updated|created|gender|sex|age|currency|unit|names?|no|n|nr|num|number|s|row|field"
)
_OF_A_COUNT = {"no", "n", "nr", "num", "number", "s", "row", "field"}
_CHANGING = re.compile(
    r"date|time(stamp)?|start|end|today|notes?|comments?|remarks?|description|altitude|precision"
    r"|accuracy|price|user(name)?"
)
_COMMON = {"per", "usd", "year", "type", "kind", "name", "number", "site", "place", "market"}
_COMMON |= {"facility", "mill", "factory", "station", "plant", "store", "price", "cost", "time"}
_PACKS = {"crates", "boxes", "baskets", "cartons", "trucks", "caisses", "paniers"}
_WEIGHTY = ("kg", "kW", "kWh", "l")


def without_groups(header: Sequence[str]) -> list[tuple[str, ...]]:
    """The spellings of each. KoboToolbox and ODK put a question's group before it."""
    parts = [re.fullmatch(r"([^/()\[\]]+/|\w+[-:](?=\w+$))+(.+)", heading) for heading in header]
    groups = [found.string.removesuffix(found[2])[:-1] if found else "" for found in parts]
    counts = Counter(groups)
    return [
        (f"{group} {found[2]}", found[2])
        if found
        and not (
            (group.isalpha() and is_unit(group))
            or (is_unit(f"1/{found[2]}") and not unit_of(found[2]).below)
        )
        and (counts[group] > 1 or group.startswith("group"))
        else (heading,)
        for heading, found, group in zip(header, parts, groups, strict=True)
    ]


def as_yearly(heading: str) -> str:
    """A place has one season in a year."""
    return re.sub(r"(?i)(/|(?<![a-z])p[ae]r[ _])\s*(season|saison)", "/year", heading)


def unit_of(heading: str, subject: str = "") -> Unit:
    """One that is not understood has a part that no role has."""
    with suppress(InputError):
        unit = unit_in(as_yearly(heading), subject)
        if unit.above or not _PACKS & set(unit.words):
            return unit
    return Unit(above=((1.0, "kg"),), below=((1.0, "m"),), words=words_of(heading))


def is_unknown(unit: Unit) -> bool:
    return unit.below == ((1.0, "m"),)


def is_usual(role: Role, heading: str) -> bool:
    return bool(re.fullmatch(f"{plain(role.name)}|{role.headings or '$^'}", plain(heading) or "?"))


def says(role: Role, heading: str) -> bool:
    """Whether its words, besides any unit, name this role and nothing more."""
    every = words_of(heading)
    words = every if role.unit is None else unit_of(heading, role.subject).words
    said = "".join(word for word in words if not _NEUTRAL.fullmatch(word))
    return bool(role.words) and any(
        re.fullmatch(role.words, text) for text in (said, "mean" * bool(_MEAN & {*every}) + said)
    )


@cache
def _hints(role: Role) -> frozenset[str]:
    return frozenset(re.findall("[a-z]{3,}", f"{role.name} {role.words}")) - _COMMON


def hinted(roles: Iterable[Role], heading: str) -> list[Role]:
    """Those that share a word with it."""
    words = {each for word in words_of(heading) for each in (word, word.removesuffix("s"))}
    return [role for role in roles if _hints(role) & words]


def has_weight(heading: str) -> bool:
    """Whether its unit may be that of an amount."""
    unit = unit_of(heading)
    return bool(unit.below) or any(map(unit.size_in, _WEIGHTY))


def is_of_records(heading: str) -> bool:
    words = [word for word in words_of(heading) if word.isalpha()]
    if "generation" in words or heading.startswith("_"):
        return True
    ends = [word for word in words[:1] + words[-1:] if word not in ("grid", "liquid", "solid")]
    return any(map(_OF_RECORDS.fullmatch, ends)) and not has_weight(heading)


def is_harmless(heading: str) -> bool:
    """Such as an address, a count of stalls, or a distance."""
    words = {word for word in words_of(heading) if word.isalpha() and word != "of"}
    unit, known = unit_of(heading), set(filter(_HARMLESS.fullmatch, words))
    is_of_land = any(map(unit.size_in, ("m", "m2"))) and not unit.below
    is_named = bool(known - _OF_A_COUNT) or known == words
    return is_of_land or (is_named and not has_weight(heading))


def tells_rows_apart(heading: str) -> bool:
    """An id does. A date or a remark may differ between two records of one place."""
    return (is_of_records(heading) or is_harmless(heading)) and not any(
        map(_CHANGING.fullmatch, words_of(heading))
    )
