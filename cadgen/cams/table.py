"""Reports how a motion follows the table that it was fitted to."""

import math

from cadgen.cams.findings import Findings
from cadgen.model.checks import Check, rule_status
from cadgen.model.values import Values
from cadgen.motion.program import Program, TableFit
from cadgen.spec.motion import MotionTable, stray_advice, written_position

# As a share of the stroke. A curve dips this far below its rows only where they are very far apart.
_NEAR_ZERO = 0.01


def table_findings(program: Program, table: MotionTable | None) -> Findings:
    if not (table and program.fit):
        return Findings()
    values = Values()
    values.number("table_error", program.fit.error * program.shown, program.unit)
    checks = [_fit_check(program, program.fit, table)]
    if table.zero is None and abs(program.lowest) > max(2 * program.fit.allowed, _NEAR_ZERO * program.stroke):
        checks.append(_zero_check(program))
    return Findings(values, tuple(checks))


def _fit_check(program: Program, fit: TableFit, table: MotionTable) -> Check:
    def written(size: float) -> str:
        return written_position(size, program.swinging)

    advice = ""
    if fit.stray:
        advice = f" But {stray_advice(fit.stray, program.swinging)}."
    elif fit.calm_error:
        advice = (
            " To do so it follows the table's noise or its corners, which ripples the acceleration: give "
            f'motion_table.error = "{written(fit.calm_error)}".'
        )
    elif fit.scatter and table.error is None:
        advice = (
            f" The rows scatter by more than their rounding, with a standard deviation of {written(fit.scatter)}, so "
            f'it is no closer. To accept that, give motion_table.error = "{written(fit.allowed)}".'
        )
    message = f"The smooth curve passes within {written(fit.error)} of every row of the table.{advice}"
    status, angle = rule_status(not advice, stated=False), math.degrees(fit.stray.angle) if fit.stray else None
    return Check("table_fit", status, fit.error * program.shown, fit.allowed * program.shown, message, angle)


def _zero_check(program: Program) -> Check:
    """A table of radii, or of readings from an indicator that was not zeroed, makes a cam of another size."""
    lowest = program.least(lambda state: state.position)
    message = (
        f"The table's lowest position is {written_position(lowest.value, program.swinging)}, at {lowest.degrees:.1f}°, "
        f"so the cam's lowest point lies that far {'outside' if lowest.value > 0 else 'inside'} its base circle or "
        'base height. To put it there, give motion_table.zero = "lowest"; to keep it so, give motion_table.zero = 0.'
    )
    return Check("table_zero", "warn", lowest.value * program.shown, 0.0, message, lowest.degrees)
