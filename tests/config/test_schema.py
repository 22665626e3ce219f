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
SOUND += ["where: {x: {from: 1, not: [2]}}", "where: {x: {below: '2020-01-31'}}", "group: [g, h]"]
SOUND += ["join: {file: s.csv, by: id}", "count: false", "count: n", "id: i, repeats: Merge"]
SOUND += ["variables: {x: {cuts: median}}", "variables: {x: {cuts: [1, 2]}, y: {cuts: 5}}"]
SOUND += ["figure: {ticks: 6, inset: true, counts: at risk}", "colors: {1: navy, B: '#123'}"]
SOUND += ["figure: {ticks: [0, 6], inset: [0, 5], y_limits: [0.8, 1], annotate: median}"]
UNSOUND = ["tiem: t", "ties: exact", "landmarks: [soon]", "confidence: 95", "seed: -1"]
UNSOUND += ["inclusive: perhaps", "variables: {age: {titel: Age}}", "where: [x]"]
UNSOUND += ["where: {x: {under: 1}}", "join: {file: s.csv}", "variables: {x: {cuts: mean}}"]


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
