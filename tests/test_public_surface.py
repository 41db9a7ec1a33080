"""Programs and specs written against a release keep working, so nothing on record may go."""

import cadquery
import pytest

import cadgen
from tests.public_surface import recorded, surface
from tests.support import EXAMPLES, SPECS, read_report


@pytest.fixture(scope="module")
def present(built):
    return surface(read_report(built(name)) for name in EXAMPLES)


def test_nothing_on_record_is_gone(present):
    loosened = {line.removesuffix("optional") + "required" for line in present if line.endswith(" optional")}
    assert sorted(recorded() - present - loosened) == []


def test_everything_public_is_on_record(present):
    assert sorted(present - recorded()) == [], "run `make record`"


def test_a_parts_solid_is_a_cadquery_solid_of_its_own():
    part = cadgen.design(cadgen.load(SPECS / "plate.toml")).part("plate")
    first = cadgen.solid(part)
    assert isinstance(first, cadquery.Solid) and first.Volume() == pytest.approx(part.body.volume)
    first.move(cadquery.Location((0, 0, 50)))
    assert cadgen.solid(part).BoundingBox().zmin == pytest.approx(0, abs=1e-6)
