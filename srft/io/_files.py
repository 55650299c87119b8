"""Write files whole or not at all, and never over an input."""

import os
import secrets
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from srft._errors import InputError

PathLike = str | os.PathLike[str]


def image_format(path: PathLike) -> str:
    """Tell a picture's format, "png", "svg" or "pdf", from the ending of its name."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in ("png", "svg", "pdf"):
        raise InputError(f"Cannot tell a picture's format from the name {path}; end it in .png, .svg or .pdf.")
    return ending


def check_targets(paths: Iterable[PathLike], inputs: Collection[Path] = ()) -> list[Path]:
    """Resolve the paths of output files, and refuse any that cannot be written or would replace an input or output."""
    targets: list[Path] = []
    for path in paths:
        try:
            target = Path(path).expanduser().resolve()
            exists = target.exists()
            is_file = target.is_file()
            has_folder = target.parent.is_dir()
        except (OSError, RuntimeError, TypeError, ValueError) as error:
            raise InputError(f"Cannot write {path!r}: {error}.") from None
        if exists and not is_file:
            raise InputError(f"Cannot write {path}: it is a folder or a device. Give a file's name.")
        if not has_folder:
            raise InputError(f"Cannot write {path}: its folder does not exist. Create it first.")
        if exists and any(source.exists() and target.samefile(source) for source in inputs):
            raise InputError(f"Will not write {path}: it is one of the inputs. Choose another name.")
        if target in targets:
            raise InputError(f"Two outputs are both named {path}. Give each its own name.")
        targets.append(target)
    return targets


def write_files(contents: Mapping[PathLike, str | bytes], inputs: Collection[Path] = ()) -> None:
    """Write each content to its path, but never over one of the `inputs`.

    All are first written to temporary files beside their targets, and only then moved into place.
    """
    temporary_files: dict[Path, Path] = {}
    try:
        for target, content in zip(check_targets(contents, inputs), contents.values(), strict=True):
            temporary_files[target] = target.with_name(f".srft-{secrets.token_hex(6)}.part")
            _write_new_file(temporary_files[target], content)
        for target, temporary in temporary_files.items():
            temporary.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}. Choose another place.") from None
    finally:
        for temporary in temporary_files.values():
            if temporary.exists():
                temporary.unlink()


def _write_new_file(path: Path, content: str | bytes) -> None:
    """Create a file that does not exist yet, and wait until its content is on the disk."""
    with path.open("xb") as file:
        file.write(content.encode(errors="replace") if isinstance(content, str) else content)
        file.flush()
        os.fsync(file.fileno())
