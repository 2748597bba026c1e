"""Writing a set of files whole or not at all, and never over an input."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import TypeAlias

from perenne.core.errors import InputError, Problem

# A function is called when its turn comes, so that only one large file is in memory.
Content: TypeAlias = bytes | Callable[[], bytes]


def write_files(
    folder: Path, contents: Mapping[str, Content], inputs: Iterable[Path] = ()
) -> list[Path]:
    """Everything is written beside its place first, and moved in only once all of it is."""
    targets = [folder / name for name in contents]
    read = [path for path in inputs if path.exists()]
    for target in targets:
        if target.is_dir() or (target.exists() and any(map(target.samefile, read))):
            what = "a folder" if target.is_dir() else "one of the inputs"
            raise InputError(Problem(f"is {what}", "Choose another --out folder", str(target)))
    try:
        with ExitStack() as tidy:
            for target, content in zip(targets, contents.values(), strict=True):
                target.parent.mkdir(parents=True, exist_ok=True)
                tidy.callback(_beside(target, "part").unlink, missing_ok=True)
                _beside(target, "part").write_bytes(content() if callable(content) else content)
            _move_in(targets)
    except OSError as error:
        remedy = "Close any program that has these files open, or choose another folder"
        raise InputError(
            Problem(f"cannot be written ({error.strerror})", remedy, str(folder))
        ) from None
    return targets


def _move_in(targets: list[Path]) -> None:
    """If one cannot be replaced, as a workbook open in Excel, the earlier files come back."""
    *others, last = targets
    with ExitStack() as undo:
        for target in others:
            if target.exists():
                undo.callback(target.replace(_beside(target, "old")).replace, target)
            undo.callback(_beside(target, "part").replace(target).unlink)
        _beside(last, "part").replace(last)
        undo.pop_all()
    for target in others:
        _beside(target, "old").unlink(missing_ok=True)


def _beside(target: Path, ending: str) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.{ending}")
