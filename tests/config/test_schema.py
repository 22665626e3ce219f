import json
import subprocess
import sys

import pytest
import yaml
from jsonschema import Draft7Validator

from survlib.config.reading import parse_study
from survlib.system import paths
from survlib.text.errors import StudyError
from tests.helpers import ROOT

SCHEMA = json.loads(paths.SCHEMA.read_text())
SOUND = ["tests: Tarone-Ware", "date_order: day-first", "ties: Efron", "landmarks: 2", "unit: null"]
SOUND += ["group: g, labels: {a: 1}", "event_values: [1, dead]", "where: {x: 2}", "missing: []"]
UNSOUND = ["tiem: t", "ties: exact", "landmarks: [soon]", "confidence: 95", "seed: -1"]
UNSOUND += ["inclusive: perhaps", "variables: {age: {titel: Age}}", "where: [x]"]


def test_it_is_what_the_model_gives():
    made = subprocess.check_output([sys.executable, ROOT / ".ci" / "schema.py"], text=True)
    assert json.loads(made) == SCHEMA, "run make schema"
    Draft7Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("path", [ROOT / "config.yaml", paths.EXAMPLE])
def test_the_examples_fit_it(path):
    assert not list(Draft7Validator(SCHEMA).iter_errors(yaml.safe_load(path.read_bytes())))


@pytest.mark.parametrize("keys", SOUND + UNSOUND)
def test_it_agrees_with_survlib(keys):
    text = f"defaults: {{file: d.csv, time: t, event: e}}\nanalyses: {{a: {{{keys}}}, b: }}"
    try:
        accepted = bool(parse_study(text.encode()))
    except StudyError:
        accepted = False
    assert Draft7Validator(SCHEMA).is_valid(yaml.safe_load(text)) == accepted == (keys in SOUND)
