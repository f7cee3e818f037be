"""Trade makespan against carbon with pymoo's NSGA-II: ``python pymoo_front.py SHOP``."""

import sys

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import gfjsp_fast as gf
from gfjsp_fast.pymoo import ShopProblem, operators

shop = gf.read(sys.argv[1])
problem = ShopProblem(shop, ["makespan", "carbon"], encoding="integers")
outcome = minimize(problem, NSGA2(pop_size=60, **operators()), ("n_gen", 60), seed=1)

result = problem.to_result(outcome)
for schedule in result.schedules:
    values = schedule.midpoints()
    print(f"makespan {values['makespan']:g}, carbon {values['carbon']:g}")
