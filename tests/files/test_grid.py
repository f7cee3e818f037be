"""Dated prices and carbon intensities."""

import pytest

import gfjsp_fast as gf

THREE_HOURS = "job,operation,machine,duration (h),power\nA,1,M,3,10\n"
SMARD = "Datum von;Datum bis;Nord [€/MWh];Süd [€/MWh]\n" + "".join(
    f"10.06.2024 0{hour}:00;10.06.2024 0{hour + 1}:00;{values}\n"
    for hour, values in enumerate(["100,5;1", "-20;2", "1.300,00;3", "40;4"])
)
IN_UTC = "Datetime (UTC),Intensity (gCO2/kWh)\n" + "".join(
    f"{time}:00Z,{value}\n"
    for time, value in [("2024-06-09T22", 100), ("2024-06-09T23", 200), ("2024-06-10T00", 300)]
)


@pytest.fixture
def priced(read, save):
    return lambda text, **options: read(THREE_HOURS, prices=save(text, "grid.csv"), **options)


def local(day, times):
    """Return a file whose n-th row has the price n."""
    return "Time,EUR/kWh\n" + "".join(f"{day} {t},{n}\n" for n, t in enumerate(times.split()))


def test_prices_are_converted_and_begin_at_the_start_time(priced):
    shop = priced(SMARD, price_column="nord", start_time="10.06.2024 00:30")
    assert shop.energy_price == gf.Signal((0, 0.5, 1.5, 2.5, 3.5), (0.1005, -0.02, 1.3, 0.04, 0.04))
    cost = gf.solve(shop, max_iterations=1, threads=1).best.objectives["cost"]
    assert cost == pytest.approx(10 * (0.5 * 0.1005 - 0.02 + 1.3 + 0.5 * 0.04))


def test_without_a_start_time_the_shop_starts_with_the_data(priced):
    assert priced(SMARD, price_column=3).start_time == "2024-06-10T00:00:00"


def test_a_column_is_chosen_by_title_or_number_and_otherwise_named_in_a_warning(priced):
    assert priced(SMARD, price_column="süd") == priced(SMARD, price_column=4)
    assert priced(SMARD, price_column=4).energy_price.values[0] == 0.001
    with pytest.warns(gf.DataWarning, match='using "Nord .*, the first of 2 columns'):
        assert priced(SMARD) == priced(SMARD, price_column=3)
    with pytest.raises(gf.InputError, match=r'fits no columns. Choose from: 3 "Nord'):
        priced(SMARD, price_column="West")


def test_the_order_of_columns_and_of_rows_does_not_matter(priced):
    header, *rows = (";".join(reversed(line.split(";"))) for line in SMARD.splitlines())
    turned = "\n".join([header, *reversed(rows)])
    assert priced(turned, price_column="Nord") == priced(SMARD, price_column="Nord")


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time,Price (ct/kWh)\n25/03/2026,00:00,10\n25/03/2026,01:00,20\n",
        "MTU,Price [EUR/MWh]\n"
        "25.03.2026 00:00 - 25.03.2026 01:00,100\n25.03.2026 01:00 - 25.03.2026 02:00,200\n",
        "A title\nDate,Day ahead\n,Price (EUR/MWh)\n2026-03-25 00:00,100\n2026-03-25 01:00,200\n",
    ],
)
def test_layouts_of_other_sources(priced, text):
    shop = priced(text)
    assert shop.start_time == "2026-03-25T00:00:00"
    assert shop.energy_price == gf.Signal((0, 1, 2), (0.1, 0.2, 0.2))


@pytest.mark.parametrize(
    ("day", "times", "step"),
    [
        ("2024-10-27", "01:00 02:00 02:00 03:00", 1),
        ("2024-10-27", "01:30 02:00 02:30 02:00 02:30 03:00", 0.5),
        ("2024-03-31", "00:00 01:00 03:00 04:00", 1),
        ("2024-03-31", "01:30 01:45 03:00 03:15", 0.25),
        ("2024-11-03", "00:00 01:00 01:00 02:00", 1),
    ],
)
def test_a_change_of_the_clock_leaves_every_value_its_real_length(priced, day, times, step):
    signal, count = priced(local(day, times)).energy_price, len(times.split())
    assert signal.times == tuple(step * n for n in range(count + 1))
    assert signal.values[:-1] == tuple(range(count))


def test_a_start_after_the_clock_changed_finds_its_own_row(priced):
    text = local("2024-10-27", "01:00 02:00 02:00 03:00 04:00")
    assert priced(text, start_time="2024-10-27T03:00").energy_price.values == (3, 4, 4)


@pytest.mark.parametrize("gap", ["", "2024-06-10 02:00,-\n"])
def test_a_gap_keeps_the_value_before_it_with_a_warning(priced, gap):
    with pytest.warns(gf.DataWarning, match="row 3: a gap follows 2024-06-10 01:00"):
        signal = priced(local("2024-06-10", "00:00 01:00 03:00 04:00") + gap).energy_price
    assert signal == gf.Signal((0, 1, 3, 4, 5), (0, 1, 2, 3, 3))


def test_an_offset_in_the_start_time_aligns_local_prices_with_carbon_in_utc(priced, save):
    both = {"price_column": 4, "carbon_intensity": save(IN_UTC, "carbon.csv")}
    shop = priced(SMARD, start_time="2024-06-10T01:00+02:00", **both)
    assert (shop.energy_price.values[0], shop.emission_factor.values[0]) == (0.002, 0.2)
    with pytest.warns(gf.DataWarning, match="may be hours apart"):
        priced(SMARD, start_time="2024-06-10T00:00", **both)


def test_a_schedule_that_outruns_the_data_is_warned_of_even_after_saving(priced, tmp_path):
    gf.write(priced(local("2024-06-10", "00:00 01:00")), tmp_path / "shop.json")
    with pytest.warns(gf.DataWarning, match="runs to 3 h, but the energy_price data ends at 2"):
        gf.solve(gf.read(tmp_path / "shop.json"), max_iterations=1, threads=1)


@pytest.mark.parametrize(
    ("text", "start", "message"),
    [
        (local("2024-06-10", "01:00 02:00 02:00"), None, "row 4: .* another value in row 3"),
        (local("2024-06-10", "01:00 02:00"), "2024-06-11", "choose a --start-time within"),
        (local("2024-06-10", "01:00 25:00"), None, 'row 3: "2024-06-10 25:00" is not a date'),
        (local("2024-06-10", "01:00") + "2024-06-10 02:00,x\n", None, 'row 3: "x" is not a'),
        ("Time,Price\n2024-06-10 01:00,80\n", None, '"Price" names no unit'),
        ("2024-06-10 01:00,80\n", None, "needs a header with the unit"),
        (local("03/04/2024", "01:00 02:00"), None, "could be 2024-04-03 or 2024-03-04"),
    ],
)
def test_a_fault_is_named(priced, text, start, message):
    with pytest.raises(gf.InputError, match=f"grid.csv.*{message}"):
        priced(text, start_time=start)
