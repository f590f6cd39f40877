"""Writes Python's values as the arguments and files that the command reads."""

import csv
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from pandas import DataFrame

FilePath: TypeAlias = str | os.PathLike[str]
Inputs: TypeAlias = "Mapping[str, Any] | DataFrame | FilePath"
Table: TypeAlias = (
    "DataFrame | NDArray[Any] | Mapping[str, Any] | Sequence[Any] | FilePath"
)


def plain(value: Any) -> Any:
    """Turn what JSON lacks, such as NumPy's and PyTorch's types, into what it has."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "__float__") or isinstance(value, complex):
        return float(value)  # which refuses a complex number
    return str(value)


def items(value: Any) -> list[Any]:
    """Return a list's or an array's items, or a list of just the value."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, list | tuple) else [value]


def is_salibs(problem: object) -> bool:
    """Tell SALib's problem from a dict with a key for each input."""
    return isinstance(problem, Mapping) and any(
        key in problem for key in ("names", "bounds", "num_vars")
    )


def write_table(path: Path, table: Any) -> None:
    """Write runs or points. Columns that only have numbers go by their order."""
    import pandas

    frame = pandas.DataFrame(table)
    frame.to_csv(
        path,
        header=not frame.columns.equals(pandas.RangeIndex(frame.shape[1])),
        index=any(name is not None for name in frame.index.names),
        na_rep="NaN",  # or a row with one column would be a blank line
        encoding="utf-8",
    )


def write_lines(path: Path, lines: Any) -> None:
    """Write a line for each key of a dict, or row of a DataFrame. One value fixes an input."""
    if is_salibs(lines):
        keys = ("num_vars", "names", "bounds", "groups", "dists")
        problem = {key: lines[key] for key in keys if key in lines}
        path.write_text(json.dumps(problem, default=plain), encoding="utf-8")
    elif isinstance(lines, Mapping):
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
            for key, value in lines.items():
                cells = items(key) + items(value)
                if len(cells) == 2 and path.name in ("problem", "inputs", "under"):
                    fixed = ["NA", "choice"] if isinstance(value, str) else cells[1:]
                    cells += fixed
                writer.writerow(cells)
    elif hasattr(lines, "to_csv"):
        labelled = any(isinstance(label, str) for label in lines.index)
        label = lines.index.name or "name"
        lines.to_csv(path, index=labelled, index_label=label, encoding="utf-8")
    else:
        kind = type(lines).__name__
        raise TypeError(f"{path.name} needs a dict, a DataFrame or a file, not {kind}")


# The keywords that take a file, or what it would hold.
WRITERS = {
    "frame": write_table,
    "results": write_table,
    "problem": write_lines,
    "inputs": write_lines,
    "under": write_lines,
    "given": write_lines,
    "correlation": write_lines,
}


def argument(keyword: str, value: object, scratch: Path) -> str:
    """Return a value's text, or the path of a file in scratch that holds it."""
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if keyword in WRITERS:
        WRITERS[keyword](scratch / keyword, value)
        return str(scratch / keyword)
    return str(value)


def arguments(flags: Mapping[str, object], scratch: Path) -> Iterator[str]:
    """Yield the flags that keywords stand for."""
    if flags.get("problem") is not None and flags.get("inputs") is not None:
        raise TypeError("problem and inputs are two names for one thing; give only one")
    for keyword, given in flags.items():
        flag = "inputs" if keyword == "problem" else keyword.replace("_", "-")
        for value in [given] if keyword in WRITERS else items(given):
            if value is not None:
                yield f"--{flag}={argument(keyword, value, scratch)}"
