"""Finds tooth counts that cure a pair's faults, by trying them."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from cadgen.errors import FitError
from cadgen.model.checks import Check, Infeasible

# The checks that another tooth count can change for the better.
_BY_COUNT = (
    "tooth_shape", "overlap", "transmission_error", "contact_ratio", "undercut", "tip_thickness", "lowered_tips",
    "root_clearance", "inside_radius", "sector",
)  # fmt: skip

# Each count that is tried is this many times the one before, or as far below it.
_GROWTH = 1.2

# The search gives up once it has generated this many teeth: fewer for a warning, since that design is usable already.
_TEETH_FOR_FAILURE, _TEETH_FOR_WARNING = 1500, 300

# A warning is not worth teeth smaller than this share of the present ones.
_SMALLEST_SHARE = 0.25


def _counts(count: int, allowed: range, failed: bool) -> Iterator[int]:
    """Larger and smaller ones by turns, ever further from `count`. Warnings are tried only with larger ones."""
    up = down = count
    while True:
        up = max(round(up * _GROWTH / allowed.step) * allowed.step, up + allowed.step)
        down = min(round(down / _GROWTH / allowed.step) * allowed.step, down - allowed.step)
        tried = [up, down] if failed else [up] * (up <= count / _SMALLEST_SHARE)
        if not (within := [other for other in tried if other in allowed]):
            return
        yield from within


def with_cures(
    checks: Sequence[Check],
    count: int,
    allowed: range,
    checks_for: Callable[[int], Sequence[Check]],
    wording: Callable[[int], str],
) -> list[Check]:
    """The checks, with a count added to the message of each that one cures. With that count, no check fails."""
    failed = any(check.status == "fail" for check in checks)
    wanted = {c.name for c in checks if c.name in _BY_COUNT and c.status == ("fail" if failed else "warn")}
    if any(check.name == "force_angle" and check.status == "fail" for check in checks):
        return list(checks)  # the pitch curves are at fault, whatever their teeth
    cures: dict[str, str] = {}
    budget: float = max(_TEETH_FOR_FAILURE, 3 * count) if failed else _TEETH_FOR_WARNING
    for other in _counts(count, allowed, failed) if wanted else ():
        if other > budget:
            continue
        budget -= other
        try:
            trial = checks_for(other)
        except (Infeasible, FitError):
            continue
        if all(check.status != "fail" for check in trial):
            cured = wanted if failed else wanted - {check.name for check in trial if check.status == "warn"}
            cures |= dict.fromkeys(cured, f" With {wording(other)} {'it builds' if failed else 'this goes away'}.")
            wanted = wanted - cured
            budget = budget if wanted else -math.inf
    if failed:
        cures |= dict.fromkeys(wanted, " No other tooth count that was tried builds either.")
    return [replace(check, message=check.message + cures.get(check.name, "")) for check in checks]
