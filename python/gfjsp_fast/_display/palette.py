"""Colours that stay apart under the common kinds of colour blindness.

The jobs' hues are Paul Tol's "muted" scheme, and the others Okabe and Ito's.
"""

INK = "#1f2933"
FAINT = "#616e7c"
RULE = "#e4e7eb"
LATE = "#d55e00"
BLUE = "#0072b2"

_HUES = (
    *("#88ccee", "#cc6677", "#ddcc77", "#117733", "#332288"),
    *("#44aa99", "#882255", "#999933", "#aa4499"),
)
SERIES = (BLUE, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", LATE, INK)
SOURCES = {
    "auxiliary": "#9aa5b1",
    "standby": "#e69f00",
    "transport": "#009e73",
    "processing": "#56b4e9",
}
ACTIVITIES = {
    "processing": SOURCES["processing"],
    "clamping": "#3e4c59",
    "setup": "#e69f00",
    "downtime": "#9aa5b1",
    "idle": RULE,
}
# The fill and the outline of the bars in a Gantt chart that do not take their job's colour.
NEUTRAL_BARS = {
    "downtime": ("#dfe3e8", "#dfe3e8"),
    "setup": ("#ffffff", "#7b8794"),
    "clamping": ("#3e4c59", "#3e4c59"),
    "empty run": ("#9aa5b1", "#9aa5b1"),
    "overdue": (LATE, LATE),
}


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def tint(colour: str) -> str:
    """Return a colour half way to white."""
    return "#" + bytes((channel + 255) // 2 for channel in _channels(colour)).hex()


def ink_on(colour: str) -> str:
    """Return the colour of text that can be read on `colour`."""
    red, green, blue = _channels(colour)
    return "#111111" if 0.299 * red + 0.587 * green + 0.114 * blue > 125 else "#ffffff"


# More hues than nine cannot be told apart, so further jobs differ in lightness, and then repeat.
JOBS = (*_HUES, *map(tint, _HUES))


def of_job(number: int) -> str:
    """Return a job's colour."""
    return JOBS[number % len(JOBS)]
