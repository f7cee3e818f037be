"""A shop and the records it is built from. ``docs/model.md`` gives the rules."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias, TypeVar

import msgspec
from msgspec.structs import force_setattr

from gfjsp_fast import _core
from gfjsp_fast._errors import InputError
from gfjsp_fast._records import FrozenDict, Record, pack, unpack

TimeUnit: TypeAlias = Literal["s", "min", "h"]
Standby: TypeAlias = Literal["first_to_last", "zero_to_last", "always", "setup_and_transport"]
Amounts: TypeAlias = Mapping[str, float]
Table: TypeAlias = Mapping[str, Mapping[str, float]]

HOURS: Mapping[TimeUnit, float] = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0}
_EMPTY: Mapping[str, Any] = FrozenDict()

# Any sequence is accepted. Decoding it as a tuple makes the stored copy immutable.
T = TypeVar("T")
if TYPE_CHECKING:
    Items: TypeAlias = Sequence[T]
else:
    Items = tuple[T, ...]


class Signal(Record, frozen=True):
    """A price or emission factor that changes in steps.

    Each value holds from its time on; the first time is 0. With a `period` the steps repeat, and
    without one the last value holds for ever.
    """

    times: Items[float]
    values: Items[float]
    period: float | None = None


class Option(Record, frozen=True, gc=False):
    """One way to run an operation.

    `duration` is a number or an interval ``(low, high)``. Either `power` (kW) or `energy` (kWh for
    the whole operation) replaces the machine's power. `clamp` and `unclamp` hold the machine
    before and after processing, and `materials` add to the operation's.
    """

    machine: str
    duration: float | tuple[float, float]
    power: float | None = None
    energy: float | None = None
    clamp: float = 0.0
    unclamp: float = 0.0
    materials: Amounts = _EMPTY


class Operation(Record, frozen=True, gc=False):
    """A step of a job, run on one of its `options`.

    `family` replaces the job's setup family, `materials` are the amounts it uses up, and
    `mass_loss` is the kg it machines away.
    """

    options: Items[Option]
    name: str | None = None
    family: str | None = None
    materials: Amounts = _EMPTY
    mass_loss: float = 0.0


class Job(Record, frozen=True):
    """Operations that run in the order listed, from `release` on.

    `weight` is the penalty for each time unit after `due`. The setup `family` defaults to the
    job's name, and `mass` is its kg on entering the shop.
    """

    name: str
    operations: Items[Operation]
    release: float = 0.0
    due: float | None = None
    weight: float = 1.0
    family: str | None = None
    mass: float = 0.0


class Machine(Record, frozen=True):
    """A machine, which draws `power` (kW) while processing and `idle_power` in standby.

    `cost_per_hour` and `materials_per_hour` count hours of processing. `setups` maps the family
    before to the family after to a time. `downtime` lists ``(from, to)`` windows, and
    `emission_factor` replaces the shop's.
    """

    name: str
    power: float = 0.0
    idle_power: float = 0.0
    emission_factor: float | Signal | None = None
    cost_per_hour: float = 0.0
    materials_per_hour: Amounts = _EMPTY
    setups: Table = _EMPTY
    initial_family: str | None = None
    downtime: Items[tuple[float, float]] = ()


class Transport(Record, frozen=True):
    """Travel between machines, from `origin` and to `destination`.

    `times` and `empty_times` map the place left to the place reached to a time. Without
    `vehicles` the fleet is unlimited. With `vehicle_mass`, loaded power follows from
    `empty_power`, the job's mass and `efficiency`.
    """

    times: Table
    empty_times: Table | None = None
    vehicles: int | None = None
    origin: str | None = None
    destination: str | None = None
    loaded_power: float = 0.0
    empty_power: float = 0.0
    vehicle_mass: float | None = None
    efficiency: float = 1.0


class OwnJobs(tuple[Job, ...]):
    """Jobs that the package built from tuples and floats, so an instance need not copy them.

    The copy, which checks types and shuts out later changes, is a third of reading a large file.
    """


class InstanceFields(Record, frozen=True):
    """The fields of an instance, with their types checked but not yet their values."""

    machines: Items[Machine]
    jobs: Items[Job]
    name: str = ""
    time_unit: TimeUnit = "min"
    start_time: str | None = None
    emission_factor: float | Signal = 0.0
    energy_price: float | Signal = 0.0
    auxiliary_power: float = 0.0
    materials: Amounts = _EMPTY
    standby: Standby = "first_to_last"
    transport: Transport | None = None


class Instance(InstanceFields, frozen=True, dict=True):
    """A validated, immutable shop.

    Parameters
    ----------
    machines, jobs
        With unique names.
    name
        Shown in results.
    time_unit
        The unit of every time: ``"s"``, ``"min"`` or ``"h"``.
    start_time
        The ISO date and time of t = 0, for display and for aligning dated signals.
    emission_factor, energy_price
        kg CO2 and money for each kWh: a number or a `Signal`.
    auxiliary_power
        kW drawn from 0 to the makespan.
    materials
        kg CO2 for each unit of each material.
    standby
        When machines draw their idle power.
    transport
        Travel times and vehicles, if moving a job takes time.

    Raises
    ------
    InputError
        If a value is out of range or a name is unknown.
    """

    def __post_init__(self) -> None:
        if isinstance(given := self.start_time, datetime):
            force_setattr(self, "start_time", given.isoformat())
        if isinstance(jobs := self.jobs, OwnJobs):
            force_setattr(self, "jobs", ())
        own = unpack(pack(self), InstanceFields)
        for field in own.__struct_fields__:
            force_setattr(self, field, getattr(own, field))
        if isinstance(jobs, OwnJobs):
            force_setattr(self, "jobs", tuple(jobs))
        _freeze_mappings(self)
        parse_start_time(self.start_time)
        _ = self._shop

    def __repr__(self) -> str:
        size = f"{len(self.jobs)} jobs, {self.operation_count} operations"
        return f"<Instance {self.name!r}: {size}, {len(self.machines)} machines>"

    @cached_property
    def _shop(self) -> _core.Shop:
        return _core.Shop(pack(self))

    @property
    def operation_count(self) -> int:
        """The number of operations in all jobs."""
        return self._shop.operation_count

    @property
    def has_intervals(self) -> bool:
        """Whether any duration is an interval, which makes times and objectives pairs."""
        return self._shop.has_intervals

    @cached_property
    def content_hash(self) -> str:
        """A SHA-256 digest of everything but the name, which results record."""
        content = msgspec.structs.asdict(self) | {"name": ""}
        return hashlib.sha256(msgspec.msgpack.encode(content, order="deterministic")).hexdigest()

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed, validated anew."""
        fields: dict[str, Any] = msgspec.structs.asdict(self) | {"jobs": OwnJobs(self.jobs)}
        return type(self)(**fields | changes)


def parse_start_time(text: str | None) -> datetime | None:
    """Read the ``start_time`` of an instance or a result."""
    try:
        return None if text is None else datetime.fromisoformat(text)
    except ValueError:
        example = "2026-03-02T06:00"
        raise InputError(
            f'start_time: "{text}" is not an ISO date and time, as {example}'
        ) from None


def _freeze_mappings(shop: Instance) -> None:
    def frozen(mapping: Mapping[str, Any]) -> Mapping[str, Any]:
        items = {key: frozen(v) if isinstance(v, dict) else v for key, v in mapping.items()}
        return FrozenDict(items) if items else _EMPTY

    def freeze(record: Record, *fields: str) -> None:
        for field in fields:
            if (mapping := getattr(record, field)) is not None:
                force_setattr(record, field, frozen(mapping))

    freeze(shop, "materials")
    if shop.transport:
        freeze(shop.transport, "times", "empty_times")
    for machine in shop.machines:
        freeze(machine, "materials_per_hour", "setups")
    for operation in (operation for job in shop.jobs for operation in job.operations):
        users: tuple[Operation | Option, ...] = (operation, *operation.options)
        for user in users:
            if not isinstance(amounts := user.materials, FrozenDict):
                force_setattr(user, "materials", FrozenDict(amounts) if amounts else _EMPTY)
