"""Builds the C library into the package, which takes the .NET SDK and a C compiler. The wheel then needs neither."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

PACKAGE = Path(__file__).resolve().parent
REPOSITORY = PACKAGE.parent.parent
BUILD = REPOSITORY / "src" / "Native" / "build"


class BuildLibrary(build_ext):
    def run(self) -> None:
        in_place = self.inplace or self.editable_mode
        folder = (PACKAGE if in_place else Path(self.build_lib)) / "sparrow_sdp" / "lib"
        shutil.rmtree(folder, ignore_errors=True)
        subprocess.run(["sh", BUILD, folder], check=True)


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class AnyPythonWheel(bdist_wheel):
    """The library is reached through ctypes, so the wheel is bound to a platform, but to no release of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


if not BUILD.exists():
    raise SystemExit("sparrow_sdp is built from the whole repository. Install it from a checkout, a git URL or a wheel.")

setup(
    version=ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version"),
    distclass=PlatformDistribution,
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": AnyPythonWheel},
)
