"""The tables of a shop: what each may be called, and its columns with their synonyms."""

from typing import NamedTuple

from gfjsp_fast._io.units import Quantity


class Column(NamedTuple):
    """A column's synonyms, without spaces or capitals and best first, and what it measures."""

    synonyms: str = ""
    quantity: Quantity | None = None


class Layout(NamedTuple):
    """A table's titles, the columns it may have, and those it needs; ``a|b`` needs either."""

    titles: str
    required: str
    columns: dict[str, Column]


def _identified(words: str) -> str:
    endings = ("", "id", "no", "nr", "number", "index", "code", "name")
    return " ".join(word + ending for word in words.split() for ending in endings)


_JOB = _identified("job order workorder productionorder auftrag lot batch part product")
_MACHINE = _identified("machine resource workcenter workcentre workstation station maschine")
_OPERATION = _identified("operation op step task sequence seq arbeitsgang")
_POWER = Column("processingpower operatingpower activepower leistung", "power")
_FAMILY = Column("setupfamily productfamily jobfamily setupgroup")
_MATERIAL = Column("materialname name")
_FROM = Column("source before previous fromfamily familybefore fromjob frommachine")
_TO = Column("target after next tofamily familyafter tojob tomachine")
_INTENSITY = Column("carbonintensity carbonfactor co2factor", "intensity")
_OF_A_JOB = {
    "release": Column(
        "releasedate releasetime earlieststart readytime arrival arrivaltime", "time"
    ),
    "due": Column("duedate duetime deadline termin", "time"),
    "weight": Column("tardinessweight tardinesspenalty penalty"),
    "family": _FAMILY,
    # A weight in kg is a mass.
    "mass": Column("weight", "mass"),
}

LAYOUTS = {
    "operations": Layout(
        "operations operation ops op options orders routing routings routes",
        "job operation machine duration|low|high",
        {
            "job": Column(_JOB),
            "operation_name": Column("opname stepname taskname"),
            "operation": Column(_OPERATION),
            "machine": Column(_MACHINE),
            "duration": Column(
                "processingtime proctime processtime runtime machiningtime cycletime time dauer",
                "time",
            ),
            "low": Column("durationlow lowduration minduration mintime lower minimum min", "time"),
            "high": Column(
                "durationhigh highduration maxduration durationmax maxtime upper maximum max",
                "time",
            ),
            "power": _POWER,
            "energy": Column("energyconsumption energyuse consumption energie", "energy"),
            "clamp": Column("clamptime clamping clampingtime loadingtime", "time"),
            "unclamp": Column("unclamptime unclamping unclampingtime unloadingtime", "time"),
            "operation_family": Column(),
            "mass_loss": Column("", "mass"),
            **_OF_A_JOB,
        },
    ),
    "machines": Layout(
        "machines machine mach resources workcenters workcentres",
        "machine",
        {
            "machine": Column(f"{_MACHINE} name id"),
            "power": _POWER,
            "idle_power": Column("standbypower passivepower noloadpower idle", "power"),
            "emission_factor": _INTENSITY,
            "cost_per_hour": Column("hourlycost hourlyrate cost rate", "rate"),
            "initial_family": Column("initialsetup"),
        },
    ),
    "jobs": Layout("jobs job orders", "job", {"job": Column(f"{_JOB} name id"), **_OF_A_JOB}),
    "setups": Layout(
        "setups setup changeovers changeover",
        "from to time",
        {
            "machine": Column(_MACHINE),
            "from": _FROM,
            "to": _TO,
            "time": Column("setuptime setup changeovertime duration", "time"),
        },
    ),
    "travel": Layout(
        "travel transport",
        "from to time",
        {
            "from": _FROM,
            "to": _TO,
            "time": Column("traveltime loadedtime loaded duration", "time"),
            "empty_time": Column("empty emptytraveltime", "time"),
        },
    ),
    "downtime": Layout(
        "downtime downtimes maintenance",
        "from to",
        {
            "machine": Column(_MACHINE),
            "from": Column("start begin starttime", "time"),
            "to": Column("end until endtime", "time"),
        },
    ),
    "signals": Layout(
        "signals signal",
        "signal time value",
        {
            "signal": Column("name"),
            "machine": Column(_MACHINE),
            "time": Column("from start", "time"),
            "value": Column(),
            "period": Column("", "time"),
        },
    ),
    "materials": Layout(
        "materials material",
        "material carbon",
        {"material": _MATERIAL, "carbon": Column("emissionfactor factor co2 carbonperunit")},
    ),
    "consumption": Layout(
        "consumption usage",
        "material amount",
        {
            "material": _MATERIAL,
            "amount": Column("quantity"),
            "machine": Column(_MACHINE),
            "job": Column(_JOB),
            "operation": Column(_OPERATION),
            "option": Column(),
        },
    ),
    "settings": Layout(
        "settings setting parameters",
        "setting value",
        {"setting": Column("key parameter name field"), "value": Column()},
    ),
}

VERSION = 1
SHOP_SETTINGS = {
    "name": Column(),
    "time_unit": Column(),
    "start_time": Column("start"),
    "emission_factor": _INTENSITY,
    "energy_price": Column("price electricityprice", "price"),
    "auxiliary_power": Column("", "power"),
    "standby": Column(),
}
TRANSPORT_SETTINGS = {
    "vehicles": Column("agvs"),
    "origin": Column(),
    "destination": Column(),
    "loaded_power": Column("", "power"),
    "empty_power": Column("", "power"),
    "vehicle_mass": Column("", "mass"),
    "efficiency": Column(),
}
SETTINGS = {"version": Column(), **SHOP_SETTINGS, **TRANSPORT_SETTINGS}
