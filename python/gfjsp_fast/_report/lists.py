"""The table of jobs, and the work lists of machines and vehicles."""

from gfjsp_fast._display import palette, shares, words
from gfjsp_fast._display.floor import LOW, Floor, Pair, Run, Visit, shifted
from gfjsp_fast._display.lanes import are_numbers, job_tags, step_name, vehicle_name
from gfjsp_fast._report.blocks import Note, Section, Table, View
from gfjsp_fast._schedule import pair

# Longer lists start folded, which keeps the page short and quick to open.
_MOST_OPEN_JOBS = 60
_MOST_OPEN_ROWS = 600


def jobs(view: View) -> Section:
    """When each job is done, the latest first, and what is booked to it."""
    floor = view.floor
    shop, clock, late = floor.shop, floor.clock, floor.lateness
    order = [*late, *(number for number in range(len(shop.jobs)) if number not in late)]
    listed, tags = [shop.jobs[number] for number in order], job_tags(floor)
    numbered = are_numbers(floor, tags)
    columns = {
        "No.": [tags[number] if numbered else "" for number in order],
        "Job": [job.name for job in listed],
        f"Released{clock.suffix}": [clock.cell(j.release) if j.release else "" for j in listed],
        f"Due{clock.suffix}": ["" if job.due is None else clock.cell(job.due) for job in listed],
        f"Done{clock.suffix}": [clock.cell(floor.completions[number]) for number in order],
        f"Late by ({clock.unit})": [words.figure(late[n], 9) if n in late else "" for n in order],
    }
    for meter in shares.METERS:
        parts = [pair(floor.schedule.breakdown[meter].by_job[job.name]) for job in listed]
        if any(map(any, parts)):
            columns[words.heading(meter, clock.unit)] = [words.figure(part, 4) for part in parts]
    headings, rows = _filled(columns)
    folded = len(order) > _MOST_OPEN_JOBS
    table = Table(
        headings,
        "".join("<" if heading in ("No.", "Job") else ">" for heading in headings),
        rows,
        flagged=range(len(late)),
        swatches=list(map(palette.of_job, order)),
        title=f"{words.count(len(order), 'job')}, {len(late)} late" if folded else "",
        folded=folded,
    )
    shared = shares.has_shared(floor.schedule, "job")
    note = Note("Standby, empty runs and auxiliary power are in the totals, but booked to no job.")
    return Section("jobs", "Jobs", [table, note] if shared else [table])


def work_lists(view: View) -> Section:
    """What each machine and vehicle does, in order, with a box to tick."""
    floor = view.floor
    lists = []
    for machine, queue in zip(floor.shop.machines, floor.queues, strict=True):
        title = f"{machine.name}: {words.count(len(queue), 'operation')}"
        lists.append((title, _machine_columns(floor, queue)))
    routes: dict[int, list[Run]] = {}
    for run in floor.runs:
        if run.vehicle is not None:
            routes.setdefault(run.vehicle, []).append(run)
    for vehicle, runs in sorted(routes.items()):
        trips = words.count(sum(run.job is not None for run in runs), "trip")
        lists.append((f"{vehicle_name(vehicle)}: {trips}", _vehicle_columns(floor, runs)))

    folded = len(floor.schedule.operations) + len(floor.runs) > _MOST_OPEN_ROWS
    tables = []
    for title, columns in lists:
        headings, rows = _filled(columns)
        sides = "".join(">" if heading.endswith(")") else "<" for heading in headings)
        tables.append(Table(headings, sides, rows, title=title, folded=folded, sheet=bool(rows)))
    hint = Note("Each list is printed on a page of its own.", hint=True)
    return Section("work-lists", "Work lists", [hint, *tables])


def _machine_columns(floor: Floor, queue: list[Visit]) -> dict[str, list[str]]:
    clock, jobs = floor.clock, floor.shop.jobs

    def lengths(times: list[float]) -> list[str]:
        return [words.number(time, 9) if time else "" for time in times]

    def begin(visit: Visit) -> Pair:
        return shifted(visit.start, -visit.clamp - visit.setup)

    def next_place(visit: Visit) -> str:
        return floor.places.get((visit.job, visit.step + 1), "")

    def speed(visit: Visit) -> str:
        options = jobs[visit.job].operations[visit.step].options
        is_one_of_several = sum(each.machine == visit.option.machine for each in options) > 1
        return f"option {options.index(visit.option)}" if is_one_of_several else ""

    return {
        "Job": [jobs[visit.job].name for visit in queue],
        "Step": [step_name(floor, visit.job, visit.step) for visit in queue],
        "Speed": list(map(speed, queue)),
        f"Prepare from{clock.suffix}": [
            clock.cell(begin(v)) if v.setup or v.clamp else "" for v in queue
        ],
        f"Setup ({clock.unit})": lengths([visit.setup for visit in queue]),
        f"Clamp ({clock.unit})": lengths([visit.clamp for visit in queue]),
        **_times(floor, [(visit.start, visit.end) for visit in queue]),
        f"Unclamp ({clock.unit})": lengths([visit.unclamp for visit in queue]),
        "Then to": list(map(next_place, queue)),
    }


def _vehicle_columns(floor: Floor, runs: list[Run]) -> dict[str, list[str]]:
    return {
        "Load": ["(empty)" if run.job is None else floor.shop.jobs[run.job].name for run in runs],
        "From": [run.source for run in runs],
        "To": [run.target for run in runs],
        **_times(floor, [(run.start, run.end) for run in runs]),
    }


def _times(floor: Floor, spans: list[tuple[Pair, Pair]]) -> dict[str, list[str]]:
    clock = floor.clock
    return {
        f"Start{clock.suffix}": [clock.cell(start) for start, _ in spans],
        f"End{clock.suffix}": [clock.cell(end, since=start[LOW]) for start, end in spans],
    }


def _filled(columns: dict[str, list[str]]) -> tuple[list[str], list[tuple[str, ...]]]:
    """Return the headings and the rows of the columns that are not all blank."""
    kept = {heading: cells for heading, cells in columns.items() if any(cells)}
    return list(kept), list(zip(*kept.values(), strict=True))
