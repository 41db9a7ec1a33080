"""The one table of kinds. A kind's code is imported only when a spec asks for it."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from cadgen.errors import OutputError, SpecError
from cadgen.model.design import Design
from cadgen.spec.common import Spec
from cadgen.spec.names import choose


@dataclass(frozen=True)
class Kind:
    """Its starter spec is `starters/<name>.toml`."""

    name: str
    spec_path: str
    design_path: str

    @property
    def spec_class(self) -> type[Spec]:
        return resolve_name(self.spec_path)

    @property
    def design(self) -> Callable[[Any], Design]:
        """Takes a resolved spec of this kind."""
        return resolve_name(self.design_path)

    @property
    def starter(self) -> str:
        return (files("cadgen") / "starters" / f"{self.name}.toml").read_text(encoding="utf-8")


def _kind(name: str, package: str, spec: str, design: str) -> Kind:
    return Kind(name, f"cadgen.{package}.{spec}", f"cadgen.{package}.{design}")


KINDS = {
    kind.name: kind
    for kind in (
        _kind("disc_cam", "cams", "disc.spec:DiscCamSpec", "disc.design:design_disc_cam"),
        _kind(
            "cylindrical_cam",
            "cams",
            "cylindrical.spec:CylindricalCamSpec",
            "cylindrical.design:design_cylindrical_cam",
        ),
        _kind("gear_pair", "gears", "spec:GearPairSpec", "design:design_gear_pair"),
        _kind("plate", "linkages", "plate:PlateSpec", "plate:design_plate"),
        _kind("knife", "linkages", "knife:KnifeSpec", "knife:design_knife"),
        _kind(
            "slider_crank", "linkages", "slider_crank.spec:SliderCrankSpec", "slider_crank.design:design_slider_crank"
        ),
        _kind("four_bar", "linkages", "four_bar.spec:FourBarSpec", "four_bar.design:design_four_bar"),
        _kind("peeler", "machines", "peeler.spec:PeelerSpec", "peeler.design:design_peeler"),
        _kind("unloader", "machines", "unloader.spec:UnloaderSpec", "unloader.design:design_unloader"),
        _kind("sealer", "machines", "sealer.spec:SealerSpec", "sealer.design:design_sealer"),
        _kind("shear", "machines", "shear.spec:ShearSpec", "shear.design:design_shear"),
    )
}


def kind_named(name: object, file: Path | None = None) -> Kind:
    """Raises `SpecError`, with a suggestion, for a name that is no kind's."""
    try:
        return KINDS[choose(name, KINDS)]
    except ValueError as error:
        raise SpecError.at("kind", str(error), file) from None


def write_starter(name: str, file: Path | None = None) -> Path:
    kind = kind_named(name)
    file = file or Path(f"{kind.name}.toml")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open("x", encoding="utf-8") as stream:
            stream.write(kind.starter)
    except FileExistsError as error:
        raise OutputError(f"{error.filename} already exists, and is left as it is: give another name") from None
    except OSError as error:
        raise OutputError(f"cannot write {file} ({error.strerror}): give a name in a folder you can write to") from None
    return file
