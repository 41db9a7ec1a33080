"""Bundles as much of three.js as the report page uses, from its npm package. Needs Node and npm.

Run it after changing a version here, or after using another `THREE.` name in the page's scripts:

    python scripts/bundle_three.py
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

THREE = "three@0.187.0"
ESBUILD = "esbuild@0.28.2"

ASSETS = Path(__file__).resolve().parent.parent / "cadgen" / "report" / "assets"

# The names that are not in three.js's main module.
ADDONS = {
    "OrbitControls": "three/addons/controls/OrbitControls.js",
    "toCreasedNormals": "three/addons/utils/BufferGeometryUtils.js",
}


def names_used() -> list[str]:
    scripts = (path.read_text(encoding="utf-8") for path in (ASSETS / "scripts").glob("*.js"))
    return sorted({name for script in scripts for name in re.findall(r"\bTHREE\.(\w+)", script)})


def main() -> None:
    npm = shutil.which("npm") or sys.exit("npm is not installed; it comes with Node")
    entry = "".join(f'export {{ {name} }} from "{ADDONS.get(name, "three")}";\n' for name in names_used())
    bundle = ASSETS / "three" / "three.min.js"
    banner = f"/* Part of {THREE}, under the MIT licence. Made by scripts/bundle_three.py; do not edit. */"
    options = ["--bundle", "--minify", "--global-name=THREE", "--target=es2022", "--legal-comments=none"]
    options.append("--supported:template-literal=false")  # keeps the shaders' text on one line
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "entry.js").write_text(entry, encoding="utf-8")
        install = ["install", "--prefix", ".", "--no-package-lock", "--no-audit", "--no-fund", "--ignore-scripts"]
        subprocess.run([npm, *install, THREE, ESBUILD], cwd=folder, check=True)
        esbuild = ["exec", "--no", "--", "esbuild", "entry.js", *options, f"--banner:js={banner}"]
        subprocess.run([npm, *esbuild, f"--outfile={bundle}"], cwd=folder, check=True)
        shutil.copyfile(Path(folder, "node_modules", "three", "LICENSE"), bundle.with_name("LICENSE"))


if __name__ == "__main__":
    main()
