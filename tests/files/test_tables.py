"""One table, and a folder of them, as a planner would fill them in."""

import pytest

import gfjsp_fast as gf

HEADER = "job,operation,machine,duration"
ORDERS = f"{HEADER},family\nHub,1,Lathe,5,steel\nHub,2,Mill,7,steel\nPin,1,Lathe,3,brass\n"


@pytest.fixture
def folder(save):
    def read(**tables):
        for name, text in ({"operations": ORDERS} | tables).items():
            path = save(text, f"plant/{name}.csv")
        return gf.read(path.parent)

    return read


def first_option(shop):
    return shop.jobs[0].operations[0].options[0]


def test_operations_are_ordered_by_their_number_whatever_the_rows(read):
    shop = read(f"{HEADER}\nA,100,Saw,1\nB,1,Saw,2\nA,20,Mill,3\nA,9,Saw,4\nA,20,Saw,5\n")
    steps = shop.jobs[0].operations
    assert [[option.duration for option in step.options] for step in steps] == [[4], [3, 5], [1]]
    assert [step.name for step in steps] == ["9", "20", "100"]


def test_every_column_of_one_table_reaches_its_field(read):
    shop = read(
        "job,operation,machine,low,high,power,energy,due,release,weight,family,clamp,unclamp\n"
        "Hub,1,Lathe,2,3,9.5,,60,5,2,steel,0.5,0.25\nHub,1,Mill,4,4.5,,1.2,,,,,,\n"
    )
    options = [
        gf.Option("Lathe", (2, 3), power=9.5, clamp=0.5, unclamp=0.25),
        gf.Option("Mill", (4, 4.5), energy=1.2),
    ]
    job = gf.Job("Hub", [gf.Operation(options)], release=5, due=60, weight=2, family="steel")
    assert shop == gf.Instance([gf.Machine("Lathe"), gf.Machine("Mill")], [job], "shop")


@pytest.mark.parametrize(
    "header",
    [
        "job_id,op,machine_id,processing_time,energy_consumption",
        " Order No. , STEP ,Work Centre,Run time,Energy (kWh)",
        "JobID,OperationNumber,MachineName,duration_min,energy_kwh",
    ],
)
def test_synonyms_name_the_same_columns(read, header):
    assert read(f"{header}\nA,1,M,5,2\n") == read(f"{HEADER},energy\nA,1,M,5,2\n")


@pytest.mark.parametrize(
    "top",
    [
        "job,operation,machine,Duration (h),Power [W],Clamp in min,Due (days),Weight (kg)",
        "job,operation,machine,duration,power,clamp,due,weight\n,-,,h,W,[min],d,kg",
        "job,operation,machine,duration\uff08h\uff09,power/W,clamp_min,due (d),mass",
    ],
)
def test_units_are_converted_to_that_of_the_durations(read, top):
    shop = read(f"{top}\nA,1,M,1.5,9800,15,2,40\n")
    assert shop.time_unit == "h"
    assert first_option(shop) == gf.Option("M", 1.5, power=9.8, clamp=0.25)
    assert (shop.jobs[0].due, shop.jobs[0].mass, shop.jobs[0].weight) == (48, 40, 1)


@pytest.mark.parametrize("cell", ["90", "1.5 h", "1:30:00", "5400s", "\uff19\uff10", "9E1"])
def test_a_cell_may_carry_its_own_unit(read, cell):
    assert first_option(read(f"{HEADER}\nA,1,M,{cell}\n")).duration == 90


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (f"{HEADER},deu\nA,1,M,5,9\n", '"deu" is not used. Did you mean "due"'),
        (f"{HEADER}\nA,1,Lathe 1,5\nA,2,lathe1,5\n", '"Lathe 1" and "lathe1" are two machines'),
        (f"{HEADER},family\nA,1,M,5,Alu\nB,1,M,5,ALU\n", '"Alu" and "ALU" are two families'),
        (f"{HEADER}\nA,1,M,5\nA,1,M,5\n", "row 3: it repeats row 2"),
        (f"{HEADER},due\nA,1,M,5,46085.5\n", "looks like a spreadsheet's number for a date"),
    ],
)
def test_likely_slips_are_warned_of(read, rows, message):
    with pytest.warns(gf.DataWarning, match=message):
        read(rows, start_time="2026-03-02")


def test_merged_cells_are_filled_down_with_a_warning(read):
    with pytest.warns(gf.DataWarning, match="row 3: an empty job or operation"):
        merged = read(f"{HEADER}\nA,1,M,5\n,,N,6\n,2,M,7\n")
    assert merged == read(f"{HEADER}\nA,1,M,5\nA,1,N,6\nA,2,M,7\n")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (f"{HEADER}\nA,1,M,5\n\nA,2,M,soon\n", 'row 4: duration "soon" is not a number'),
        (f"{HEADER}\nA,1,M,n/a\n", 'row 2: duration "n/a" is not a number'),
        (f"{HEADER}\nA,1,M,-5\n", 'row 2: duration "-5" is negative'),
        (f"{HEADER}\nA,1,,5\n", "row 2: machine is empty"),
        (f"{HEADER}\nA,turn,M,5\n", 'row 2: operation "turn" is not a number'),
        (f"{HEADER}\nA,1,M,5,5\n", 'row 2: "5" stands beyond the last column'),
        (f'{HEADER}\n"A,1,M,5\nB,1,M,5\n', "row 2: a quote is out of place"),
        (f"{HEADER},due\nA,1,M,5,9\nA,2,M,5,8\n", "row 3: .* due 8 here, but 9 in row 2"),
        (f"{HEADER},due\nA,1,M,5,2026-03-02\n", "row 2: .* give --start-time"),
        (f"{HEADER},power,energy\nA,1,M,5,1,2\n", "row 2: it has both power 1 and energy 2"),
        ("job,operation,machine,low,high\nA,1,M,5,4\n", "row 2: low 5 is above high 4"),
        (f"{HEADER} (kg)\nA,1,M,5\n", "not a known unit of time"),
        (f"{HEADER},duration\nA,1,M,5,6\n", "two columns"),
        ("job,operation,duration\nA,1,5\n", "no column is headed machine"),
        (f"{HEADER}\n", "no rows under the header"),
    ],
)
def test_a_fault_is_named_with_its_file_row_and_value(read, rows, message):
    with pytest.raises(gf.InputError, match=f"orders.csv.*{message}"):
        read(rows, "orders.csv")


def test_further_tables_hold_the_rest_of_the_model(folder):
    shop = folder(
        Machines="Name,Power (kW),Standby power (W)\nMill,9,500\nLathe,12,\n",
        jobs="job,due\nPin,2026-03-02 07:30\nHub,\n",
        setups="machine,from,to,time\n,steel,brass,4\nMill,steel,brass,6\n",
        travel="(s),Lathe,Mill\nLathe,-,30\nMill,90,-\n",
        machine_downtime="machine,from,to\nMill,2026-03-02 08:00,150\n",
        signals="signal,time,value,period\nprice,0,0.3,1440\nprice,600,-0.1,\n",
        settings="setting,value\nStart time,2.3.2026 6:00\nCarbon intensity (g/kWh),400\nAGVs,1\n",
    )
    mill, lathe = shop.machines
    assert (mill.power, mill.idle_power, mill.downtime) == (9, 0.5, ((120, 150),))
    assert (mill.setups, lathe.setups) == ({"steel": {"brass": 6}}, {"steel": {"brass": 4}})
    assert [(job.name, job.due) for job in shop.jobs] == [("Pin", 90), ("Hub", None)]
    times = {"Lathe": {"Mill": 0.5}, "Mill": {"Lathe": 1.5}}
    assert shop.transport == gf.Transport(times, vehicles=1)
    assert shop.energy_price == gf.Signal((0, 600), (0.3, -0.1), 1440)
    assert (shop.name, shop.emission_factor) == ("plant", 0.4)


def test_a_machine_that_is_not_listed_gets_a_suggestion(folder):
    with pytest.raises(gf.InputError, match=r'operations.csv, row 2: .* Did you mean "Lathe 1"'):
        folder(machines="machine\nLathe 1\nMill\n")


@pytest.mark.parametrize("settings", ["", "version,1\n"])
def test_a_setup_that_can_never_apply_is_warned_of(folder, settings):
    with pytest.warns(gf.DataWarning, match='row 2: "stel" is not .* Did you mean "steel"'):
        folder(setups="from,to,time\nstel,brass,4\n", settings=f"setting,value\n{settings}")


def test_a_table_that_is_not_used_is_warned_of(folder):
    with pytest.warns(gf.DataWarning, match="notes.csv is not used"):
        folder(notes="Ask the foreman\n")


def test_tables_of_a_later_version_are_refused(folder):
    with pytest.raises(gf.InputError, match="needs an upgrade"):
        folder(settings="setting,value\nversion,2\n")
