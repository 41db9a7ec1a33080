import json
import tomllib

import jsonschema
import pytest

from cadgen.kinds import KINDS
from cadgen.schema import json_schema
from tests.command import run_cadgen
from tests.support import EXAMPLES, example_text


@pytest.fixture(scope="module")
def validator(tmp_path_factory):
    schema = json.loads(run_cadgen(tmp_path_factory.mktemp("schema"), "schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_every_example_and_starter_meets_the_schema(validator):
    for text in [*map(example_text, EXAMPLES), *(kind.starter for kind in KINDS.values())]:
        assert [error.message for error in validator.iter_errors(tomllib.loads(text))] == []


@pytest.mark.parametrize(
    ("clean", "typed"),
    [("thickness", "thicknes"), ("cycloidal", "wobbly"), ("disc_cam", "cam"), ("angle = 60", "angle = -6")],
)
def test_the_schema_finds_mistakes(validator, clean, typed):
    assert not validator.is_valid(tomllib.loads(example_text("disc-cam").replace(clean, typed)))


def test_every_key_is_described():
    undescribed = [
        f"{name}.{key}"
        for name, table in json_schema()["$defs"].items()
        for key, entry in table["properties"].items()
        if key != "kind" and not entry.get("description") and "$ref" not in entry
    ]
    assert undescribed == []
