"""Evaluates the user's function at the points that the command asks for."""

import dataclasses
import json
import threading
import traceback
from collections.abc import Callable, Mapping
from typing import Any

from ._values import is_salibs, items, plain


class Function:
    """A function, and how its results are named."""

    def __init__(
        self, f: Callable[[Any], object], problem: Any, flags: Mapping[str, object]
    ) -> None:
        self.f = f
        self.threaded = str(flags.get("jobs") or 1) != "1"
        self.outputs = flags.get("output")
        if self.outputs is None and is_salibs(problem):
            self.outputs = problem.get("outputs")
        self.fault: Exception | None = None  # of the latest failed run
        self.exit: BaseException | None = None  # such as sys.exit, in a thread

    def start(self, request: Any, send: Callable[[Any], None]) -> None:
        """Evaluate a point and send the reply. To send None is to hang up."""

        def work() -> None:
            try:
                send(self.reply(request))
            except BaseException as exit:  # noqa: BLE001 (the main thread raises it)
                self.exit = exit
                send(None)

        if self.threaded:
            threading.Thread(target=work, daemon=True).start()
        else:
            send(self.reply(request))

    def reply(self, request: Any) -> dict[str, object]:
        import numpy

        has_words = any(isinstance(value, str) for value in request["x"])
        x = numpy.array(request["x"], dtype=object if has_words else float)
        try:
            result = json.dumps(self.named(self.f(x)), default=plain)
        except Exception as fault:  # noqa: BLE001 (any is a failed run)
            self.fault = fault
            log = "".join(traceback.format_exception(fault))
            cause = f"{type(fault).__name__}: {fault}".splitlines()[0].rstrip(": ")
            return {"id": request["id"], "failure": cause[:200], "stderr": log}
        return {"id": request["id"], "stdout": result + "\n"}

    def named(self, result: Any) -> object:
        """Return a result as a program would print it: numbers, or named members."""
        if dataclasses.is_dataclass(result):
            result = {
                f.name: getattr(result, f.name) for f in dataclasses.fields(result)
            }
        elif hasattr(result, "_asdict"):
            result = result._asdict()
        elif hasattr(result, "columns") and result.index.name is not None:
            result = result.reset_index()  # the times of a DataFrame's curves
        # A pandas Series has keys too, and they are names only if they are text.
        keys = list(result.keys()) if hasattr(result, "keys") else []
        if isinstance(result, Mapping) or any(isinstance(key, str) for key in keys):
            return {str(key): squeezed(result[key]) for key in keys}
        if result is None:
            raise TypeError("the function returned None")
        values = items(squeezed(result))
        if not any(isinstance(value, list) for value in values):
            return [
                int(value) if isinstance(value, bool) else value for value in values
            ]
        names = [f"y{i + 1}" for i in range(len(values))]
        if self.outputs is not None and len(items(self.outputs)) == len(values):
            names = [name.removesuffix("[*]") for name in items(self.outputs)]
        return dict(zip(names, values, strict=True))


def squeezed(value: Any) -> Any:
    """Return nested lists without the levels that have one item, as SALib's models add."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, list | tuple):
        return value
    inner = [item if type(item) is float else squeezed(item) for item in value]
    return inner[0] if len(inner) == 1 else inner
