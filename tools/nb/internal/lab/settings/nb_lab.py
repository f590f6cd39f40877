"""Keep Jupyter from stamping a Go notebook with the kernel that happens to be installed."""

import json
from pathlib import Path
from typing import Any


def keep_kernel(
    model: dict[str, Any], path: str, contents_manager: Any, **_: Any
) -> None:
    """Save what the file already says of its kernel, unless the user chose another."""
    if model.get("type") != "notebook":
        return
    new = model["content"]["metadata"]
    try:
        file = Path(contents_manager.root_dir, path.strip("/"))
        old = json.loads(file.read_bytes())["metadata"]
        if old["kernelspec"]["name"] == new["kernelspec"]["name"] == "gonb":
            new.update(kernelspec=old["kernelspec"], language_info=old["language_info"])
    except (OSError, ValueError, KeyError):
        pass  # a new notebook has nothing to keep


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_kernel)
