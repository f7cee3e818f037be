"""A limited fleet: each vehicle's trips in order, with the empty runs between them."""

from gfjsp_fast._exact.linear import Linear
from gfjsp_fast._exact.model import Block
from gfjsp_fast._exact.shop.floor import Floor, Move, Place, length_of
from gfjsp_fast._exact.shop.orders import link
from gfjsp_fast._exact.shop.transport import legs_between, travel
from gfjsp_fast._instance import Table


def add_fleet(floor: Floor) -> None:
    """Put the trips on routes. Vehicles are alike, so the routes are not numbered."""
    model, transport, moves = floor.model, floor.shop.transport, list(floor.moves.values())
    if transport is None or transport.vehicles is None or not moves:
        return
    vehicles, table = min(transport.vehicles, len(moves)), transport.empty_times or transport.times
    members = [(move, move.present) for move in moves]
    links = floor.vehicle_links = link(floor, members, floor.hint.routes.values(), vehicles)
    blocks: list[list[Block]] = [[] for _ in floor.sides]
    for move in moves:
        before = [(each, links[each.id, move.id]) for each in moves if (each.id, move.id) in links]
        comes_from = _whereabouts(floor, move, before, transport.origin)
        runs = legs_between(floor, comes_from, move.sources).items()
        move.approach = model.grouped((travel(floor, table, *leg), on) for leg, on in runs)
        move.retreat = model.grouped(
            (length, model.both(links[move.id, None], there))
            for place, there in move.targets.items()
            if (length := travel(floor, table, place, transport.origin))
        )
        for side, block in enumerate(_occupy(floor, move, before, table)):
            blocks[side].append(block)
    # Implied by the routes, but it prunes long before they are known.
    model.resources += [(scenario, vehicles) for scenario in blocks]


def _whereabouts(
    floor: Floor, move: Move, before: list[tuple[Move, Linear]], origin: Place
) -> dict[Place, Linear]:
    """Return where the vehicle is when it sets out for a trip; nowhere, if there is no trip."""
    model = floor.model
    cases: list[tuple[Place, tuple[Linear, ...]]] = [
        (None, (~move.present,)),
        (origin, (floor.vehicle_links[None, move.id],)),
    ]
    cases += [(at, (linked, on)) for each, linked in before for at, on in each.targets.items()]
    cases = [case for case in cases if all(each.terms or each.constant for each in case[1])]
    hint = next(place for place, when in cases if all(map(model.hint, when)))
    places = model.one_of(list(dict.fromkeys(place for place, _ in cases)), hint)
    for place, when in cases:
        model.imply(places[place], *when)
    return places


def _occupy(
    floor: Floor, move: Move, before: list[tuple[Move, Linear]], table: Table
) -> list[Block]:
    """Return for each scenario the time that a trip and its empty run keep their vehicle."""
    model, longest_run = floor.model, max(move.approach, default=0)
    run = model.variable(length_of(move.approach), (0, longest_run))
    begins = [floor.time(start - run) for start in move.start]
    for earlier, linked in before:
        least = min(travel(floor, table, a, b) for a in earlier.targets for b in move.sources)
        for begin, start, free in zip(begins, move.start, earlier.end, strict=True):
            model.at_least(begin, free, linked)
            if least:
                model.at_least(start, free + least, linked)
    shortest = min(move.lengths)
    hint = max(model.hint(move.end[0] - begins[0]), shortest)
    length = model.integer(shortest, max(move.lengths) + longest_run, hint)
    for begin in begins:
        model.at_least(begin, 0)
    return [Block(a, length, b, move.present) for a, b in zip(begins, move.end, strict=True)]
