"""Beraldi, Ghiani, Guerriero and Grieco (2006): lot sizing and scheduling with uncertain processing times."""

from lsmodels.studies.definition import Study
from lsmodels.studies.uncertain_rates.claims import CLAIMS
from lsmodels.studies.uncertain_rates.experiments import EXPERIMENTS, TABLES, counterexample
from lsmodels.studies.uncertain_rates.tables import gaps, seconds

__all__ = ["TABLES", "counterexample", "gaps", "seconds"]

STUDY = Study("Uncertain production rates (Beraldi and others)", EXPERIMENTS, CLAIMS)
