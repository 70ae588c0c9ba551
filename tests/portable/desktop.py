"""A screen for the window, with a keyboard and eyes."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bare_root import PATIENCE_SECONDS

WIDTH = 1600
HEIGHT = 1000
POLL_SECONDS = 0.5
WAYLAND_SOCKET = "wayland-check"


def wait_until(condition: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(POLL_SECONDS)


@contextmanager
def running(command: list[str], environment: dict[str, str] | None = None) -> Iterator[subprocess.Popen[str]]:
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


class Screen:
    def __init__(self, display: str) -> None:
        self.display = display
        self.environment = os.environ | {"DISPLAY": display}

    def press_with_ctrl(self, key: str) -> None:
        # With no window manager, no window has the focus, and Qt ignores shortcuts in such a window.
        pointer = [str(WIDTH // 2), str(HEIGHT // 2)]
        locate = ["xdotool", "mousemove", *pointer, "getmouselocation"]
        location = subprocess.run(locate, env=self.environment, check=True, stdout=subprocess.PIPE, text=True).stdout
        window = location.split("window:")[1].strip()
        # Weston needs a moment to take note of a modifier.
        steps = ["windowfocus", window, "sleep", "1", "keydown", "ctrl", "sleep", "0.3", "key", key, "keyup", "ctrl"]
        subprocess.run(["xdotool", *steps], env=self.environment, check=True)

    def read(self, screenshot: Path) -> str:
        """Saves a screenshot, and returns the text in it."""
        subprocess.run(["import", "-silent", "-window", "root", screenshot], env=self.environment, check=True)
        # Tesseract misreads letters as small as a screen's.
        enlarge = ["convert", str(screenshot), "-colorspace", "Gray", "-resize", "200%", "pgm:-"]
        enlarged = subprocess.run(enlarge, check=True, stdout=subprocess.PIPE).stdout
        scattered_text = ["tesseract", "-", "-", "--psm", "11"]
        one_thread = os.environ | {"OMP_THREAD_LIMIT": "1"}
        return subprocess.run(scattered_text, input=enlarged, env=one_thread, check=True, capture_output=True).stdout.decode()


@contextmanager
def x_server() -> Iterator[Screen]:
    """Other roots reach it through its abstract socket."""
    size = f"{WIDTH}x{HEIGHT}x24"
    with running(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", size]) as server:
        assert server.stdout
        number = server.stdout.readline().strip()
        assert number, "Xvfb did not start"
        yield Screen(f":{number}")


@contextmanager
def wayland_compositor(screen: Screen, runtime_folder: Path) -> Iterator[None]:
    """It fills the screen, and passes the screen's keys on."""
    command = ["weston", "--no-config", "--backend=x11-backend.so", "--use-pixman", f"--socket={WAYLAND_SOCKET}"]
    command += [f"--width={WIDTH}", f"--height={HEIGHT}"]
    with running(command, screen.environment | {"XDG_RUNTIME_DIR": str(runtime_folder)}):
        wait_until((runtime_folder / WAYLAND_SOCKET).exists, "Weston")
        yield
