"""A bare Debian system into which a user has unpacked the archive."""

import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
# The loader splits some of its lists at spaces, and Qt needs UTF-8 for the other letter.
UNPACKED_IN = "/opt/Jürgen's tools"
# Emulation is slow.
PATIENCE_SECONDS = 120

# A desktop's settings, none of which fits the bundled libraries.
USERS_ENVIRONMENT = {
    "HOME": "/home/user",
    "PATH": "/home/user/bin:/usr/bin:/bin",
    "XDG_RUNTIME_DIR": "/run/user",
    "LANG": "en_GB.UTF-8",
    "LD_LIBRARY_PATH": "/lib/x86_64-linux-gnu:/lib/aarch64-linux-gnu",
    "LD_PRELOAD": "libacl.so.1",
    "QT_IM_MODULE": "ibus",
    "QT_PLUGIN_PATH": "/usr/lib/qt5/plugins",
    "QT_QPA_PLATFORMTHEME": "gtk3",
    "QT_STYLE_OVERRIDE": "kvantum",
    "not a shell's name": "two\nlines",
}


class BareRoot:
    def __init__(self, folder: Path, system: Path, archive: Path) -> None:
        self.folder = folder
        name = archive.name.removesuffix(".tar.xz")
        self.machine = name.rpartition("-")[2]
        self.top = f"{UNPACKED_IN}/{name}"
        self.program = f"{self.top}/framescope"

        # Even the essential packages have one locale.
        left_out = ["--exclude=./dev/*", "--exclude=./usr/lib/locale"]
        subprocess.run(["tar", "--extract", "--no-same-owner", *left_out, "--file", system, "-C", folder], check=True)
        for path in (UNPACKED_IN, "/home/user/bin", USERS_ENVIRONMENT["XDG_RUNTIME_DIR"]):
            self.outside(path).mkdir(mode=0o700, parents=True)
        subprocess.run(["tar", "--extract", "--file", archive, "-C", self.outside(UNPACKED_IN)], check=True)

    def outside(self, path: str) -> Path:
        """Where this machine sees a path of the root."""
        return self.folder / path.removeprefix("/")

    def command(self, *words: str, **more_variables: str) -> list[str]:
        variables = [f"{name}={value}" for name, value in (USERS_ENVIRONMENT | more_variables).items()]
        return [str(HERE / "in-root"), str(self.folder), self.machine, *variables, *words]

    def run(self, *words: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            self.command(*words), stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
