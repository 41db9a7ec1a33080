"""The plots, in a real browser. Places on them are read against the labels of their axes, as a reader would."""

import re

import numpy as np
import pytest

from cadgen.model.charts import Limit, Plot, Series
from cadgen.model.design import full_turns
from scripts.browser import turn_to
from tests.report.samples import JAMMED, THROW, scotch_yoke, write_page

DEGREES = np.arange(361.0)


def number(text):
    return float(text.replace("−", "-"))


def axis(plot, name):
    """The straight line from pixels to values, through the axis's grid lines and their labels."""
    selector = "line.grid + text." + ("middle" if name == "x" else "end")
    read = "(labels, name) => labels.map((l) => [l.previousSibling.getAttribute(name + '1'), l.textContent])"
    ticks = np.array([list(map(number, tick)) for tick in plot.locator(selector).evaluate_all(read, name)])
    return np.polynomial.Polynomial.fit(*ticks.T, 1).convert()


def value_at(plot, selector, attribute):
    return axis(plot, "x" if "x" in attribute else "y")(float(plot.locator(selector).get_attribute(attribute)))


def pixel_of(plot, x, y):
    return {"x": (axis(plot, "x") - x).roots()[0], "y": (axis(plot, "y") - y).roots()[0]}


@pytest.fixture
def show(tmp_path, visit):
    def shown(design):
        page = visit(write_page(tmp_path, design), webgl=False)
        return page, *page.locator(".plot").all()

    return shown


def test_the_cursor_follows_the_slider_on_curves_and_on_paths(show):
    page, travel, path = show(scotch_yoke())
    turn_to(page, 120)
    assert value_at(travel, ".cursor", "x1") == pytest.approx(120)
    assert value_at(travel, ".dot", "cy") == pytest.approx(-THROW / 2)
    assert number(travel.locator(".keys b").inner_text()) == -THROW / 2
    assert value_at(path, ".dot", "cx") == pytest.approx(-THROW / 2)
    assert value_at(path, ".dot", "cy") == pytest.approx(THROW * np.sqrt(3) / 2)
    assert axis(path, "x").coef[1] == pytest.approx(-axis(path, "y").coef[1])


def test_the_curve_its_limit_and_a_failing_angle_are_drawn_where_they_belong(show):
    _, travel, _ = show(scotch_yoke(checks=(JAMMED,)))
    across, down = np.array(re.findall(r"[ML]([\d.]+) ([\d.]+)", travel.locator(".curve").get_attribute("d")), float).T
    assert axis(travel, "y")(down) == pytest.approx(THROW * np.cos(np.radians(axis(travel, "x")(across))), abs=0.1)
    assert value_at(travel, "line.limit", "y1") == pytest.approx(45)
    assert travel.locator("text.limit").text_content() == "End of rail: 45"
    assert value_at(travel, ".mark.fail", "x1") == pytest.approx(90)


def test_hovering_gives_values_and_clicking_goes_to_their_angle(show):
    page, travel, path = show(scotch_yoke())
    travel.locator(".area").hover(position=pixel_of(travel, 60, 0))
    angle, value = map(number, travel.locator(".tip b").all_inner_texts())
    assert angle == pytest.approx(60, abs=1)
    assert value == pytest.approx(THROW * np.cos(np.radians(angle)), abs=0.02)
    assert page.evaluate("() => cadgen.clock.angle") == 0
    path.locator(".area").click(position=pixel_of(path, 0, -THROW))
    assert page.evaluate("() => cadgen.clock.angle") == pytest.approx(270, abs=1)


def test_the_cursor_wraps_on_a_plot_of_one_turn_and_leaves_a_curve_of_part_of_it(show):
    whole = Plot("Whole", "y", (Series("y", DEGREES, DEGREES),))
    part = Plot("Part", "y", (Series("y", DEGREES[:50], DEGREES[:50], DEGREES[:50] - 20),), x_label="Along (mm)")
    page, whole, part = show(scotch_yoke(full_turns(2), plots=(whole, part)))
    turn_to(page, 710)
    assert value_at(whole, ".cursor", "x1") == pytest.approx(350)
    assert value_at(part, ".dot", "cx") == pytest.approx(10)
    turn_to(page, 100)
    assert not part.locator(".dot").is_visible()


def test_gaps_level_lines_extreme_sizes_and_far_limits_are_all_drawn(show):
    wave = np.sin(np.radians(DEGREES))
    curves = [np.where(abs(wave) > 0.9, np.inf, wave), 0 * wave, 7 + 0 * wave, 1e-9 * wave, 1e12 * wave, np.nan * wave]
    limits = (Limit("Far", 1e15), Limit("None", np.inf))
    plots = [Plot("Odd", "y", (Series("y", DEGREES, y),), limits) for y in curves]
    page, gapped, zero, level, tiny, huge, _, _ = show(scotch_yoke(plots=(*plots, Plot("Empty", "y", ()))))
    turn_to(page, 30)
    assert gapped.locator(".curve").get_attribute("d").count("M") == 3
    for plot, expected in [(gapped, 0.5), (zero, 0), (level, 7), (tiny, 0.5e-9), (huge, 0.5e12)]:
        assert value_at(plot, ".dot", "cy") == pytest.approx(expected, rel=1e-5, abs=1e-14)
        assert number(plot.locator(".keys b").inner_text()) == pytest.approx(expected, rel=1e-3, abs=1e-14)
        assert plot.locator("text.limit").text_content().endswith("↑")
