"""What all parameter records share."""

from collections.abc import Mapping
from typing import Any, ClassVar

import msgspec

from gfjsp_fast._errors import InputError, unknown, within
from gfjsp_fast._goal import Goal, Pareto
from gfjsp_fast._records import Record, explain, pack, unpack


class Algorithm(Record, frozen=True, kw_only=True, tag_field="name"):
    """The base of all parameter records. A record's tag is its algorithm's name."""

    _takes_fronts: ClassVar[bool] = False
    _takes_ranked_goals: ClassVar[bool] = True

    @property
    def name(self) -> str:
        """The name that `solve` and ``--algorithm`` know it by."""
        return str(self.__struct_config__.tag)

    def _for_core(self) -> object:
        """Return the parameters in the form that the core reads."""
        return self


class Auto(Algorithm, frozen=True, tag="auto"):
    """The default search: tabu search and annealing in one population. It has no parameters."""

    _takes_fronts = True


def by_name() -> dict[str, type[Algorithm]]:
    """Return every algorithm's record type."""
    return {str(kind.__struct_config__.tag): kind for kind in Algorithm.__subclasses__()}


def from_settings(name: str, settings: Mapping[str, Any]) -> Algorithm:
    """Build a record from its name and parameters, which may be given as text."""
    if name not in (kinds := by_name()):
        raise unknown("algorithm", name, kinds)
    with within(name):
        for parameter in settings:
            if parameter not in kinds[name].__struct_fields__:
                raise unknown("parameter", parameter, kinds[name].__struct_fields__)
        try:
            return msgspec.convert(settings, kinds[name], strict=False)
        except msgspec.ValidationError as error:
            raise explain(error, kinds[name]) from None


def resolve(given: str | Algorithm, goal: Goal) -> Algorithm:
    """Return the checked record of an algorithm that can take `goal`."""
    if not isinstance(given, Algorithm):
        given = from_settings(str(given), {})
    with within(given.name):
        algorithm = unpack(pack(given), type(given))

    def takes(kind: type[Algorithm]) -> bool:
        return kind._takes_fronts if isinstance(goal, Pareto) else kind._takes_ranked_goals

    if not takes(type(algorithm)):
        own = "single, weighted and lexicographic" if isinstance(goal, Pareto) else "only Pareto"
        others = ", ".join(name for name, kind in by_name().items() if takes(kind))
        raise InputError(
            f"{algorithm.name} takes {own} goals. For this goal, choose from: {others}."
        )
    return algorithm
