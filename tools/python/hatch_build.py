"""Puts the command into a wheel, and its Go source into an sdist."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COMMAND = "./tools/dgsmal"

# Without cgo the command is static, so one Linux wheel serves every C library.
PLATFORMS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

# Of the others' works that the command embeds.
NOTICES = [
    "dgsmal/internal/numeric/sobol/NOTICE",
    "figures/internal/echarts/LICENSE",
    "figures/internal/echarts/LICENSE-d3",
    "figures/internal/echarts/NOTICE",
]

# Lists a package's files for every platform, if it is one of the module's own.
KINDS = ["GoFiles", "IgnoredGoFiles", "SFiles", "IgnoredOtherFiles", "EmbedFiles"]
FILES = "".join("{{range ." + kind + "}}{{$.Dir}}/{{.}}\n{{end}}" for kind in KINDS)
OWN_FILES = "{{if and .Module .Module.Main}}" + FILES + "{{end}}"


class Hook(BuildHookInterface[Any]):
    """Calls Go before hatchling gathers the files."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.module = find_module(Path(self.root).resolve())
        if self.target_name == "sdist":
            build_data["force_include"] |= self.sources()
            return
        system, machine = self.go("env", "GOOS", "GOARCH").split()
        name = "dgsmal/bin/dgsmal" + (".exe" if system == "windows" else "")
        if version == "editable":
            command = Path(self.root, "src", name)
        else:
            self.scratch = TemporaryDirectory()
            command = Path(self.scratch.name, name)
            build_data["force_include"][str(command)] = name
            for notice in (self.module / path for path in NOTICES):
                place = f"licenses/{notice.parent.name}/{notice.name}"
                build_data["extra_metadata"][str(notice)] = place
        # An sdist may be unpacked inside some other repository.
        stamp = [] if (self.module / ".git").exists() else ["-buildvcs=false"]
        self.go("build", *stamp, "-ldflags=-s -w", "-o", str(command), COMMAND)
        native = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + PLATFORMS.get(f"{system}/{machine}", native)

    def finalize(self, version: str, build_data: dict[str, Any], path: str) -> None:
        if hasattr(self, "scratch"):
            self.scratch.cleanup()

    def sources(self) -> dict[str, str]:
        """Map each file that the command is built from to its place in an sdist."""
        listed = self.go("list", "-deps", "-f", OWN_FILES, COMMAND).splitlines()
        paths = [
            self.module / name
            for name in ["go.mod", "go.sum", *NOTICES, *listed]
            if name and not name.endswith("_test.go")
        ]
        return {str(p): f"go/{p.relative_to(self.module).as_posix()}" for p in paths}

    def go(self, *args: str) -> str:
        """Run Go in the module, and return what it prints."""
        go = shutil.which("go")
        if go is None:
            raise SystemExit(
                "dgsmal is built with Go, and there is no `go` on the PATH. Install Go "
                "1.26 or later, or install a wheel that was built where there is one."
            )
        done = subprocess.run(
            [go, *args],
            cwd=self.module,
            env=os.environ | {"CGO_ENABLED": "0", "GOWORK": "off"},
            stdout=subprocess.PIPE,
            encoding="utf-8",
            check=False,
        )
        if done.returncode != 0:
            raise SystemExit(f"`go {args[0]}` failed for dgsmal, as it says above.")
        return done.stdout


def find_module(package: Path) -> Path:
    """Return the Go module: an sdist's own copy, or the checkout around the package."""
    for module in (package / "go", package.parent.parent):
        if (module / "go.mod").is_file() and (module / COMMAND).is_dir():
            return module
    raise SystemExit(
        f"dgsmal's Go source is not around {package}. Install from tools/python inside "
        "a whole checkout, with pip 21.3 or later, or from an sdist or a wheel."
    )
