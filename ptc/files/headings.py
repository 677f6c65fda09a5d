"""What a column's heading means, and in which unit."""

import re
import unicodedata

from .grids import Cell

# For the name, earlier groups win: a file may well have both a name and an id.
SYNONYMS = {
    "name": [
        "name sitename stationname nodename",
        "label",
        "id moteid nodeid siteid stationid",
        "sensor target node mote site station",
    ],
    "x": ["x easting east xpos xcoord"],
    "y": ["y northing north ypos ycoord"],
    "latitude": ["latitude lat"],
    "longitude": ["longitude lon long lng"],
    "harvest": ["harvest harvesting harvested energyharvest energyharvesting harvestpower"],
    "k": ["k"],
    "max_power": ["maxpower maximumpower powermax pmax"],
    "profile": ["profile harvest relativeharvest sunlight irradiance ghi"],
}
FILLER = {"sensor", "target", "point", "location", "loc", "position", "pos", "coord", "coordinate"}
FILLER |= {"utm", "gps", "wgs84", "decimal", "in", "rate", "mean", "average", "avg"}
UNITS = {
    "m": "m metre metres meter meters",
    "km": "km kilometres kilometers",
    "cm": "cm",
    "mm": "mm",
    "ft": "ft feet",
    "mi": "mi miles",
    "deg": "deg degree degrees dd",
    "rad": "rad radians",
    "w": "w watt watts",
    "mw": "mw milliwatts",
    "μw": "μw uw microwatts",
    "kw": "kw",
}
UNIT_OF = {spelling: unit for unit, spellings in UNITS.items() for spelling in spellings.split()}


def meaning(heading: Cell, roles: tuple[str, ...]) -> tuple[str, int] | None:
    """The role among `roles` that a heading names, and its rank there: 0 is the plainest."""
    words, _ = _parse(heading)
    key = "".join([word for word in words if word not in FILLER] or words)
    for role in roles:
        for rank, group in enumerate(SYNONYMS[role]):
            if key in group.split():
                return role, rank
    return None


def unit(heading: Cell) -> str:
    """The unit in a heading such as "x (m)" or "harvest_mW", or "" if there is none."""
    return _parse(heading)[1]


def _parse(heading: Cell) -> tuple[list[str], str]:
    text = unicodedata.normalize("NFKC", str(heading)[:100]).replace("°", " deg ")
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()
    name, bracketed = (re.split(r"[(\[/]", text, maxsplit=1) + [""])[:2]
    words, units = re.findall(r"[^\W_]+", name), re.findall(r"[^\W_]+", bracketed)
    while len(words) > 1 and words[-1] in UNIT_OF:
        units.insert(0, words.pop())
    return words, " ".join(UNIT_OF.get(word, word) for word in units if word not in FILLER)
