"""The examples run, and search better than chance."""

import runpy
import sys
from pathlib import Path

import pytest

import gfjsp_fast as gf
from shops import random_genomes

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_an_example_beats_thousands_of_random_genomes(example, instances, monkeypatch, capsys):
    path = instances / "machine-shop.json"
    monkeypatch.setattr(sys, "argv", [str(example), str(path)])
    runpy.run_path(str(example), run_name="__main__")

    objective, value = capsys.readouterr().out.replace(",", " ").split()[:2]
    shop = gf.read(path)
    assert (
        float(value) < gf.Evaluator(shop, [objective]).evaluate(*random_genomes(shop, 3000)).min()
    )
