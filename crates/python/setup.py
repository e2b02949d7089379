"""What pyproject.toml cannot say: where the Rust source lies, and what a wheel needs to run."""

import json
import platform
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.sdist import sdist
from setuptools_rust import RustBin, RustExtension

# A source distribution holds a copy of the workspace, which in a checkout lies above this folder.
COPY = "workspace"
WORKSPACE = Path(COPY if Path(COPY).is_dir() else "../..")
# Rust's own library needs this much.
OLDEST_GLIBC = 17


def git(*arguments: str) -> str:
    return subprocess.check_output(["git", "-C", str(WORKSPACE), *arguments], text=True)


class SourceWithRust(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy = Path(base_dir, COPY)
        if WORKSPACE.name == COPY:
            shutil.copytree(WORKSPACE, copy, ignore=shutil.ignore_patterns("target"))
            return
        source = ["Cargo.toml", "Cargo.lock", "crates", "suites"]
        for name in git("ls-files", "-z", *source).split("\0")[:-1]:
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(WORKSPACE / name, copy / name)
        # The program takes its commit from the note that `cargo package` would leave.
        is_dirty = bool(git("status", "--porcelain", "--untracked-files=no", *source))
        note = {"git": {"sha1": git("rev-parse", "HEAD").strip(), "dirty": is_dirty}}
        (copy / "crates/cutbench/.cargo_vcs_info.json").write_text(json.dumps(note))


class WheelWithTrueTag(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        """pip installs a wheel tagged `linux` on any Linux, and `universal2` on any Mac."""
        python, abi, system = super().get_tag()
        files = (file for file in Path(self.bdist_dir or "missing").rglob("*") if file.is_file())
        needs = [
            int(n) for file in files for n in re.findall(rb"\0GLIBC_2\.(\d+)", file.read_bytes())
        ]
        if system.startswith("linux_") and needs:
            system = f"manylinux_2_{max(OLDEST_GLIBC, *needs)}_{system.removeprefix('linux_')}"
        elif system.endswith("_universal2"):
            system = system.replace("universal2", platform.machine())
            system = re.sub(r"_10_\d+_arm64", "_11_0_arm64", system)
        return python, abi, system


setup(
    cmdclass={"sdist": SourceWithRust, "bdist_wheel": WheelWithTrueTag},
    rust_extensions=[
        RustExtension(
            "cutbench._native",
            path=str(WORKSPACE / "crates/python/Cargo.toml"),
            features=["extension"],
            cargo_manifest_args=["--locked"],
            debug=False,
        ),
        RustBin(
            "cutbench",
            path=str(WORKSPACE / "crates/cutbench/Cargo.toml"),
            # With the same packages and features as the module, the dependencies compile only once.
            args=["--package=cutbench", "--package=cutbench-python"],
            features=["cutbench-python/extension"],
            cargo_manifest_args=["--locked"],
            debug=False,
        ),
    ],
)
