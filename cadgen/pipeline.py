"""The one way through: spec → design → solids → files → proof."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen.delivery import Delivery
from cadgen.errors import FitError, SpecError
from cadgen.formats.job import Job, Written
from cadgen.kinds import KINDS, kind_named
from cadgen.model.checks import Check, Infeasible, Measurement
from cadgen.model.design import Design, Part
from cadgen.outputs import OUTPUTS, outputs_named
from cadgen.report.report import Report
from cadgen.spec.common import Origin, Spec
from cadgen.spec.names import squeeze
from cadgen.spec.reading import parse_toml, read_spec_text
from cadgen.spec.validation import parse, resolved
from cadgen.tolerances import DEFAULT_TOLERANCE

if TYPE_CHECKING:
    import cadquery

AnyPath = str | os.PathLike[str]


def load(path: AnyPath) -> Spec:
    """Read a spec file. Raises `SpecError`, which lists every mistake in it."""
    file = Path(path)
    text = read_spec_text(file)
    data = parse_toml(text, file)
    key = next((key for key in data if squeeze(key) == "kind"), None)
    if key is None:
        cure = f'start the file with a line such as kind = "disc_cam". The kinds are {", ".join(KINDS)}'
        raise SpecError.at("kind", f"is missing: {cure}", file)
    kind = kind_named(data[key], file)
    return parse(kind.spec_class, data | {key: kind.name}, Origin(file, text))


def design(spec: Spec) -> Design:
    """The maths and the design checks, without the CAD kernel. A design that cannot be made has a failed check."""
    return check(spec).design


def check(spec: Spec) -> Report:
    """The report of a design, with no files."""
    spec = resolved(spec)
    try:
        result = KINDS[spec.kind].design(spec)
        if result.joints and result.status != "fail":
            from cadgen.proof.assembly import check_assembly

            result = replace(result, checks=(*result.checks, *check_assembly(result)))
        if result.status != "fail":
            for_files = [item for output in OUTPUTS.values() for item in output.check(spec, result)]
            result = replace(result, checks=(*result.checks, *for_files))
    except Infeasible as error:
        result = Design(spec.kind, checks=(error.check,))
    except FitError as error:
        result = Design(spec.kind, checks=(Check("contour", "fail", None, None, f"{str(error).capitalize()}."),))
    except SpecError as error:
        raise SpecError(error.problems, error.file or spec.origin.path) from None
    return Report(spec, result)


def solid(part: Part, tolerance: float = DEFAULT_TOLERANCE) -> "cadquery.Solid":
    """A part's solid in mm, in its own frame."""
    from cadgen.solids.build import cadquery_solid

    return cadquery_solid(part.body, tolerance)


def build(
    spec: Spec,
    out: AnyPath,
    formats: str | Iterable[str] | None = None,
    progress: Callable[[str], None] = lambda stage: None,
) -> Report:
    """Write a design's files into the folder `out`, all of them proven or none. See `Report.ok` for which."""
    outputs = outputs_named(formats)
    progress("designing")
    report = replace(check(spec), folder=Path(out))
    with Delivery(Path(out)) as delivery:
        if report.ok:
            job = Job(report.spec, report.design, delivery.staging)
            files: list[Written] = []
            proof: list[Measurement] = []
            for output in outputs:
                progress(f"writing {output.name}")
                written = output.write(job)
                progress(f"proving {output.name}")
                files += written
                proof += output.prove(job, written)
            report = replace(report, proof=tuple(proof))
            report = replace(report, files=tuple(files)) if report.ok else report
        progress("writing the report")
        return delivery.deliver(report)
