"""Shows how far the command has got."""

import html
import sys
from typing import Any


class Progress:
    """A bar in a notebook, a line on a terminal, and nothing elsewhere."""

    def __init__(self) -> None:
        ipython = sys.modules.get("IPython")
        shell = ipython.get_ipython() if ipython else None
        self.ipython = ipython if hasattr(shell, "kernel") else None
        self.handle: Any = None  # of the notebook's display
        self.width = 0  # of the terminal's line

    def show(self, text: str, done: int, total: int) -> None:
        if self.ipython:
            bar = f'<progress value="{done}" max="{total}"></progress> '
            self.display({"text/plain": text, "text/html": bar + html.escape(text)})
        elif sys.stderr is not None and sys.stderr.isatty():
            print(f"\r{text:{self.width}}", end="\r", file=sys.stderr, flush=True)
            self.width = len(text)

    def display(self, bundle: dict[str, str]) -> None:
        if self.handle is not None:
            self.handle.update(bundle, raw=True)
        elif self.ipython:
            show = self.ipython.display.display
            self.handle = show(bundle, raw=True, display_id=True)

    def erase(self) -> None:
        """Clear a terminal's line, to make way for other text."""
        if self.width:
            self.show("", 0, 0)
