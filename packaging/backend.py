"""Builds the wheel for pip (PEP 517): CMake makes the library, and this packs it with the Python files.

It needs only the standard library, because a new virtual environment may have neither setuptools nor wheel.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1]
VERSION = re.findall(r"project\(hopspice VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0]
NAME = f"hopspice-{VERSION}"
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())

METADATA = f"""Metadata-Version: 2.1
Name: hopspice
Version: {VERSION}
Summary: Analog Hopfield circuits, generated, simulated in ngspice and checked
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""
FACTS = {"METADATA": METADATA,
         "WHEEL": f"Wheel-Version: 1.0\nGenerator: hopspice\nRoot-Is-Purelib: false\nTag: {TAG}\n",
         "entry_points.txt": "[console_scripts]\nhopspice = hopspice.__main__:main\n"}


def _cmake(*words: object) -> None:
    if not shutil.which("cmake") or subprocess.run(["cmake", *map(str, words)]).returncode:
        packages = re.findall(r"^packages=\(([^)]*)\)", (SOURCE / "bootstrap").read_text(), re.MULTILINE)[0]
        raise SystemExit("hopspice could not be built. On Debian or Ubuntu it needs:\n"
                         f"  sudo apt-get install {' '.join(packages.split())}")


def _fill(package: Path, build: Path) -> None:
    """A wheel holds no links, so the library is there under one name, and the command finds it by that."""
    _cmake("-S", SOURCE, "-B", build, "-DBUILD_TESTING=OFF", "-DHOPSPICE_WHEEL=ON")
    _cmake("--build", build, "--parallel", len(os.sched_getaffinity(0)), "--target", "hopspice_command")
    shutil.copytree(SOURCE / "python" / "hopspice", package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(build / "hopspice-workers", package / "hopspice-workers")
    for name in "libhopspice.so", "hopspice":
        shutil.copy(build / name, package)


def _record_of(path: Path, root: Path) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest()).decode().rstrip("=")
    return f"{path.relative_to(root)},sha256={digest},{path.stat().st_size}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    folder = Path(metadata_directory, f"{NAME}.dist-info")
    folder.mkdir(exist_ok=True)
    for name, text in FACTS.items():
        (folder / name).write_text(text)
    return folder.name


def build_wheel(wheel_directory: str,
                config_settings: object = None,
                metadata_directory: object = None) -> str:
    wheel = Path(wheel_directory, f"{NAME}-{TAG}.whl")
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "wheel")
        _fill(root / "hopspice", Path(scratch, "build"))
        record = f"{prepare_metadata_for_build_wheel(str(root))}/RECORD"
        files = sorted(path for path in root.rglob("*") if path.is_file())
        with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in files:
                archive.write(path, path.relative_to(root))
            archive.writestr(record, "".join(_record_of(path, root) for path in files) + f"{record},,\n")
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sdist = Path(sdist_directory, f"{NAME}.tar.gz")
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(sdist, "w:gz") as archive:
        Path(scratch, "PKG-INFO").write_text(METADATA)
        archive.add(Path(scratch, "PKG-INFO"), f"{NAME}/PKG-INFO")
        for name in ("CMakeLists.txt README.md bootstrap cmake docs examples netlists packaging "
                     "pyproject.toml python src templates").split():
            archive.add(SOURCE / name, f"{NAME}/{name}")
    return sdist.name
