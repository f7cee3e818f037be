"""Time to read a shop of 30,000 operations in each format."""

import pytest

import gfjsp_fast as gf
from plain_shops import plain_shop


@pytest.fixture(scope="module")
def shop():
    return plain_shop(3000, 10, 100)


@pytest.mark.filterwarnings("ignore:.*this format drops")
@pytest.mark.benchmark(group="read 30,000 operations")
@pytest.mark.parametrize("suffix", ["json", "fjs", "csv", "xlsx"])
def test_read(benchmark, shop, tmp_path, suffix):
    gf.write(shop, path := tmp_path / f"shop.{suffix}")
    read = benchmark.pedantic(gf.read, (path,), rounds=1 if suffix == "xlsx" else 3)
    assert read.operation_count == shop.operation_count
    options = sum(len(step.options) for job in read.jobs for step in job.operations)
    benchmark.extra_info.update(options=options, MB=round(path.stat().st_size / 1e6, 1))
