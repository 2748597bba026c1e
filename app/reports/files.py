"""Writing a set of files whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from perenne.core.errors import InputError, Problem


def write_files(
    folder: Path, contents: Mapping[str, bytes], inputs: Iterable[Path] = ()
) -> list[Path]:
    """Everything is written beside its place first, and moved in only once all of it is."""
    targets = [folder / name for name in contents]
    read = [path for path in inputs if path.exists()]
    for target in targets:
        if target.is_dir() or (target.exists() and any(map(target.samefile, read))):
            what = "a folder" if target.is_dir() else "one of the inputs"
            raise InputError(Problem(f"is {what}", "Choose another --out folder", str(target)))
    drafts = [target.with_name(f".{target.name}.{os.getpid()}.part") for target in targets]
    started = []
    try:
        for draft, content in zip(drafts, contents.values(), strict=True):
            draft.parent.mkdir(parents=True, exist_ok=True)
            started.append(draft)
            draft.write_bytes(content)
        for draft, target in zip(drafts, targets, strict=True):
            draft.replace(target)
    except OSError as error:
        remedy = "Close any program that has these files open, or choose another folder"
        raise InputError(
            Problem(f"cannot be written ({error.strerror})", remedy, str(folder))
        ) from None
    finally:
        for draft in started:
            draft.unlink(missing_ok=True)
    return targets
