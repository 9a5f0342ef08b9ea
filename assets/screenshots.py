#!/usr/bin/env python3
"""Takes the screenshots in this folder from the real program.

usage: assets/screenshots.py [BINARY]
Needs tmux, the DejaVu fonts, and the Python packages pillow and pyte.
"""
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

HERE = Path(__file__).resolve().parent
CELL = (10, 20)
NAMES = ["black", "red", "green", "brown", "blue", "magenta", "cyan", "white"]
# A foreground, a background, and the eight colours of a typical terminal.
DARK = ("d0d0d0", "1c1c1c", ["000000", "e0605a", "6fbf5a", "d6b04c", "5f8fe0", "c678dd", "4fb8c0", "d0d0d0"])
LIGHT = ("202020", "ffffff", ["000000", "c01c28", "26802a", "9a7000", "1c56c0", "a030b0", "0a7f8a", "b0b0b0"])
Palette = tuple[str, str, list[str]]

PROGRAM = shlex.quote(str(HERE.parent / "tests/screens/program.lca"))
SHOTS: dict[str, tuple[str, list[str]]] = {
    "explorer": (PROGRAM, ["]", "]", "8", "Enter", "u", "Down", "Enter", "2", "Enter"]),
    "compare": (PROGRAM, ["]", "]", "F"]),
    "derivation": ("--example arrow-elimination", ["d"]),
    "graph": ("-e 'assume t : T; 1.((0.9).t + (1.1).t)'", ["Enter", "g"]),
    "diagram": ("--example abstraction", ["a"]),
}


def capture(command: str, keys: list[str], size: tuple[int, int]) -> str:
    """Runs the command in a private tmux, presses the keys, and returns the screen with its colours."""
    with tempfile.TemporaryDirectory() as home:
        def tmux(*arguments: str) -> str:
            done = subprocess.run(["tmux", "-u", "-f", "/dev/null", "-S", f"{home}/socket", *arguments], capture_output=True, text=True, check=True)
            return done.stdout

        environment = f"env LCA_CONFIG_DIR={home} LCA_DATA_DIR={home} COLORTERM=truecolor"
        tmux("new-session", "-d", "-x", str(size[0]), "-y", str(size[1]), f"{environment} {command}; sleep 60")
        time.sleep(0.5)
        for key in keys:
            tmux("send-keys", "--", key)
            time.sleep(0.12)
        time.sleep(0.3)
        screen = tmux("capture-pane", "-p", "-e", "-N")
        tmux("kill-server")
    return screen


def render(screen: str, size: tuple[int, int], palette: Palette = DARK) -> Image.Image:
    terminal = pyte.Screen(*size)
    # pyte has no dim, so strikethrough stands for it.
    pyte.graphics.TEXT[2] = "+strikethrough"
    pyte.graphics.FG_BG_256[:16] = NAMES * 2
    pyte.Stream(terminal).feed(screen.rstrip("\n").replace("\n", "\r\n"))
    fonts = {bold: ImageFont.truetype(f"DejaVuSansMono{'-Bold' if bold else ''}.ttf", 16) for bold in (False, True)}
    fallback, missing = ImageFont.truetype("DejaVuSans.ttf", 15), bytes(fonts[False].getmask("\uffff"))

    def colour(name: str, default: str) -> tuple[int, ...]:
        name = name.removeprefix("bright")
        return tuple(bytes.fromhex(default if name == "default" else palette[2][NAMES.index(name)] if name in NAMES else name))

    image = Image.new("RGB", (size[0] * CELL[0], size[1] * CELL[1]), colour("default", palette[1]))
    draw = ImageDraw.Draw(image)
    for glyphs in (False, True):
        for row in range(size[1]):
            for column in range(size[0]):
                cell, x, y = terminal.buffer[row][column], column * CELL[0], row * CELL[1]
                ink, paper = colour(cell.fg, palette[0]), colour(cell.bg, palette[1])
                ink, paper = (paper, ink) if cell.reverse else (ink, paper)
                ink = tuple((3 * a + 2 * b) // 5 for a, b in zip(ink, paper)) if cell.strikethrough else ink
                if not glyphs:
                    draw.rectangle((x, y, x + CELL[0], y + CELL[1]), fill=paper)
                    continue
                known = bytes(fonts[False].getmask(cell.data)) != missing
                draw.text((x, y), cell.data, font=fonts[cell.bold and cell.data.isascii()] if known else fallback, fill=ink)
                if cell.underscore:
                    draw.line((x, y + CELL[1] - 2, x + CELL[0], y + CELL[1] - 2), fill=ink)
    return image


def main(binary: str = str(HERE.parent / "target/release/lca")) -> None:
    for name, (arguments, keys) in SHOTS.items():
        size = (132, 34) if arguments == PROGRAM else (96, 28)
        image = render(capture(f"{binary} --theme dark {arguments}", keys, size), size)
        image.quantize(128).save(HERE / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
