"""A study's answer: its display, its tables, and the questions that need no new run."""

import copy
import io
import json
import os
import shutil
import weakref
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp
from typing import TYPE_CHECKING, Any, Literal

from ._command import Error, call
from ._function import Function
from ._values import FilePath, Table

if TYPE_CHECKING:
    from pandas import DataFrame


class Scratch:
    """A temporary study, which lasts as long as some answer refers to it."""

    def __init__(self) -> None:
        self.folder = mkdtemp(prefix="dgsmal-")
        self.remove = weakref.finalize(self, shutil.rmtree, self.folder, True)


@dataclass(frozen=True, repr=False, eq=False)
class Answer:
    """Which inputs matter. It prints as the command does, with charts in a notebook.

    Its tables are fixed. predict, report and runs ask the study as it stands.
    """

    json: dict[str, Any]
    """All that the command prints under --json."""
    study: Path
    """The folder with the runs."""
    _display: dict[str, str]
    _asked: Mapping[str, object]
    _keep: Scratch | None

    def __repr__(self) -> str:
        return self._display["text/plain"]

    def _repr_html_(self) -> str:
        return self._display["text/html"]

    def table(self, output: str | None = None) -> "DataFrame":
        """Return the measures and the role of each input.

        output names an output, a series or a limit. If there are several outputs or
        series and none is named, the index is (output, input), here and below.
        """
        return self._rows(output, "inputs", "input")

    def groups(self, output: str | None = None) -> "DataFrame":
        """Return the indices and the role of each group of inputs."""
        return self._rows(output, "groups", "group")

    def pairs(self, output: str | None = None) -> "DataFrame":
        """Return the second-order index of the pairs of inputs that may reach 1%."""
        return self._rows(output, "pairs", "pair")

    def distribution(self) -> "DataFrame":
        """Return each output's mean, standard deviation and quantiles.

        report(quantile=0.99) adds the column q99.
        """
        rows = [
            {"name": o["name"], **o.get("distribution", {}), **quantiles_of(o)}
            for o in self.json["outputs"] or []
        ]
        return frame_of(rows, "output")

    def limits(self) -> "DataFrame":
        """Return the probability of passing each limit. table(limit) has what drives it.

        Where bound_only is true, quote only the far end of the interval.
        """
        rows = [
            {key: limit[key] for key in ("limit", "probability", "bound_only")}
            | {"settled": limit["verdict"]["settled"]}
            for limit in self.json.get("limits", [])
        ]
        return frame_of(rows, "limit")

    def given(
        self, part: Literal["inputs", "outputs", "limits"] = "inputs"
    ) -> "DataFrame":
        """Return what the inputs, outputs or limits can be, given the measurements."""
        if "given" not in self.json:
            raise ValueError("this answer has no measurements; ask report(given=...)")
        if part not in ("inputs", "outputs", "limits"):
            raise ValueError(f"the parts are inputs, outputs and limits, not {part!r}")
        rows = [row | quantiles_of(row) for row in self.json["given"].get(part) or []]
        unwanted = ["before", "quantiles"]
        return frame_of(rows, part[:-1]).drop(columns=unwanted, errors="ignore")

    def predict(self, frame: "Table", **flags: object) -> "DataFrame":
        """Return the inputs, then NAME, NAME_lo and NAME_hi for each output.

        frame may be one point. slopes=True adds the slopes. The rows keep a DataFrame's index.
        """
        import pandas

        if not isinstance(frame, str | os.PathLike | pandas.DataFrame):
            values: Any = frame.values() if isinstance(frame, Mapping) else frame
            if all(pandas.api.types.is_scalar(value) for value in values):
                frame = [frame]  # one point
        found = self._csv("predict", flags, frame)
        if isinstance(frame, pandas.DataFrame):
            if len(found) < len(
                frame
            ):  # the command has warned of rows without a value
                inputs = self.table().index.get_level_values("input")
                frame = frame.dropna(subset=[c for c in frame if c in inputs])
            if len(found) != len(frame):
                raise Error("some rows are no points, as the warnings say; drop them")
            found.index = frame.index
        return found

    def runs(self) -> "DataFrame":
        """Return the finished runs, indexed by id. A failed one has no outputs."""
        runs = self._csv("report", {"csv": True})
        return runs.set_index(runs.columns[0])

    def report(self, html: FilePath | None = None, **flags: object) -> "Answer":
        """Ask again with no new run, and write the report to html if that is given.

        under={"gap": (0.1, 0.2)} is a what-if, limit="stress > 300" a limit, and
        given={"stress": (250, 5)} a measured output with its standard deviation.
        Those that this answer had stay, unless they are given anew, or as None.
        """
        flags = {**self._asked, "html": html, **flags}
        return answer_of("report", self.study, flags, keep=self._keep)

    def _rows(self, output: str | None, key: str, index: str) -> "DataFrame":
        import pandas

        studied = (self.json["outputs"] or []) + self.json.get("series", [])
        parts = {part["name"]: part for part in studied}
        if output is None and len(parts) > 1:
            frames = [self._rows(name, key, index) for name in parts]
            return pandas.concat(frames, keys=list(parts), names=["output"])
        parts |= {part["limit"]: part for part in self.json.get("limits", [])}
        output = next(iter(parts)) if output is None else output
        spelt = {name.replace(" ", ""): name for name in parts}  # as in "y>3"
        output = output if output in parts else spelt.get(output, output)
        if output not in parts:
            raise KeyError(f"there is no {output!r}; the answer has {list(parts)}")
        return frame_of(parts[output].get(key) or [], index)

    def _csv(
        self, verb: str, flags: Mapping[str, object], frame: object = None
    ) -> "DataFrame":
        import pandas

        text, _ = call(verb, {**flags, "study": self.study}, frame)
        # A level may be called NA or None, and only an empty cell is missing.
        options: dict[str, Any] = {"keep_default_na": False, "na_values": [""]}
        if [int(part) for part in pandas.__version__.split(".")[:2]] < [3, 1]:
            options["float_precision"] = "round_trip"
        found: DataFrame = pandas.read_csv(io.StringIO(text), **options)
        # The apostrophe guards a name such as -offset from spreadsheets.
        for name in found.select_dtypes(exclude=["number", "bool"]):
            found[name] = found[name].str.removeprefix("'")
        return found.rename(columns=lambda name: name.removeprefix("'"))


def answer_of(
    verb: str,
    study: FilePath,
    flags: Mapping[str, object],
    frame: object = None,
    function: Function | None = None,
    keep: Scratch | None = None,
) -> Answer:
    """Run one of the verbs that print an answer."""
    __tracebackhide__ = True
    folder = Path(study).absolute()  # before the function can change the current one
    common = {"study": os.fspath(study), "json": True}
    text, display = call(verb, {**flags, **common}, frame, function)
    # A study remembers what the other verbs were asked.
    asked = copy.deepcopy(flags) if verb == "report" else {}
    return Answer(json.loads(text), folder, display, asked, keep)


def frame_of(rows: Iterable[Mapping[str, Any]], index: str) -> "DataFrame":
    """Return a row for each entry, with the columns NAME, NAME_lo and NAME_hi of a measure."""
    import pandas

    labels, records = [], []
    for row in rows:
        record: dict[str, object] = {}
        for key, value in row.items():
            if value is None or isinstance(value, dict) and "value" in value:
                for part, end in ("value", ""), ("lo", "_lo"), ("hi", "_hi"):
                    record[key + end] = value[part] if value else float("nan")
            elif key not in ("name", "limit"):
                record[key] = value
        labels.append(row.get("name") or row.get("limit") or " × ".join(row["inputs"]))
        records.append(record)
    frame = pandas.DataFrame(records, index=pandas.Index(labels, name=index))
    return frame[sorted(frame.columns, key=place)]


def quantiles_of(entry: Mapping[str, Any]) -> dict[str, Any]:
    """Name the quantiles that were asked for as the usual ones are: q99, q2.5."""
    return {
        f"q{100 * q['probability']:02.10g}": q["quantile"]
        for q in entry.get("quantiles", [])
    }


def place(column: str) -> int:
    """Order the columns as the printed table does: the shares first, and the role last."""
    places = {"shapley": -3, "sobol_total": -2, "sobol_first": -1, "role": 1}
    return places.get(column.removesuffix("_lo").removesuffix("_hi"), 0)
