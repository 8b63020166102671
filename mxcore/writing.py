"""The one writer of users' files. It destroys no input, and keeps the old file unless the new is whole."""

import errno
import os
import secrets
import shutil
import stat
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from mxcore.errors import InputError, quoted

UNFINISHED_FILE = threading.Lock()
"""Held while a file is half written. Take it before ending the process abruptly."""


class _Files(NamedTuple):
    inputs: list[Path]
    outputs: list[tuple[str, Path]]
    """Each after its flag."""


_files: ContextVar[_Files] = ContextVar("files")


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Within it, no file is both read and an output, or two outputs, whichever is found out first."""
    token = _files.set(_Files([], []))
    try:
        yield
    finally:
        _files.reset(token)


def add_input(path: Path) -> None:
    if files := _files.get(None):
        files.inputs.append(path)
        for flag, output in files.outputs:
            _check_is_no_input(flag, output, path)


def add_output(flag: str, path: Path) -> None:
    """Refuse now what would be refused after the work."""
    if files := _files.get(None):
        for read in files.inputs:
            _check_is_no_input(flag, path, read)
        for other_flag, other in files.outputs:
            if _same_file(path, other) and _standard_stream(path) is None:
                raise InputError(f"{other_flag} and {flag} name the same file, {quoted(path, 200)}.")
        files.outputs.append((flag, path))
    check_writable(path)


def _check_is_no_input(flag: str, output: Path, read: Path) -> None:
    if _same_file(output, read):
        raise InputError(f"{flag} would overwrite the input {quoted(read, 200)}. Choose another name.")


def _same_file(first: Path, second: Path) -> bool:
    """A terminal or a pipe holds nothing that could be lost, so it does not count."""
    try:
        first, second = real_path(first), real_path(second)
        if first.exists():
            return first.is_file() and first.samefile(second)
        # Some file systems ignore letter case, which cannot be told before the file exists.
        same_name = first.name.casefold() == second.name.casefold()
        return same_name and first.parent.samefile(second.parent) and not second.exists()
    except (OSError, ValueError):
        return False


def real_path(path: Path) -> Path:
    """Behind all symbolic links, but for that of an open descriptor, whose file may have no name."""
    path = Path(os.path.expanduser(path))  # noqa: PTH111, which never raises
    is_descriptor = str(path).startswith(("/dev/fd/", "/dev/std", "/proc/self/fd/"))
    is_device = path.exists() and not path.is_file()
    return path if is_descriptor or is_device else Path(os.path.realpath(path))


@contextmanager
def writing(path: Path | str) -> Iterator[None]:
    """Turn a failure to write `path` into a short message."""
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {quoted(path, 200)}: {error.strerror or error}.") from None


def check_writable(path: Path) -> None:
    with writing(path):
        if "\0" in str(path):
            raise OSError("it is not a file name")
        target = real_path(path)
        if not target.parent.is_dir():
            raise OSError("there is no such folder")
        try:
            mode = target.stat().st_mode
        except FileNotFoundError:
            with UNFINISHED_FILE, _empty_file_beside(target):
                return
        if stat.S_ISDIR(mode):
            raise OSError("it is a folder")
        if _standard_stream(target) is None and not os.access(target, os.W_OK):
            raise OSError("it is read-only")


def write_file(path: Path, data: bytes) -> None:
    """The file keeps its permissions, its owner and every link to it. A device or a pipe is written to."""
    check_writable(path)
    with writing(path):
        target = real_path(path)
        if (descriptor := _standard_stream(target)) is not None:
            sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif target.exists() and not target.is_file():
            target.write_bytes(data)
        else:
            with UNFINISHED_FILE:
                if not _replace(target, data):
                    _overwrite(target, data)


def _standard_stream(path: Path) -> int | None:
    """The descriptor, if this is where standard output or standard error goes."""
    for descriptor in (1, 2):
        with suppress(OSError):
            ours = os.fstat(descriptor)
            if ours.st_ino and os.path.samestat(ours, path.stat()):  # Windows numbers no pipe or device
                return descriptor
    return None


@contextmanager
def _empty_file_beside(target: Path) -> Iterator[Path]:
    partial = target.with_name(f".mxcore-{secrets.token_hex(4)}.partial")
    partial.touch(exist_ok=False)
    try:
        yield partial
    finally:
        partial.unlink(missing_ok=True)


def _replace(target: Path, data: bytes) -> bool:
    """Write beside it and rename. False if no new file can stand in for the old one."""
    old = target.stat() if target.exists() else None
    if old and (old.st_nlink != 1 or target.is_symlink()):
        return False
    try:
        with _empty_file_beside(target) as partial:
            if old:
                new = partial.stat()
                if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
                    os.chown(partial, old.st_uid, old.st_gid)
                shutil.copystat(target, partial)
                os.utime(partial)
            _fill(partial, data)
            partial.replace(target)
    except OSError as error:
        # Another's file, a folder that is closed to us, or one file that is mounted into a container.
        if old and error.errno in (errno.EPERM, errno.EACCES, errno.EROFS, errno.EBUSY, errno.EINVAL):
            return False
        raise
    return True


def _overwrite(target: Path, data: bytes) -> None:
    """The file keeps its room on the disk throughout, so the old content can be put back."""
    old = target.read_bytes()
    try:
        _fill(target, data)
    except BaseException:
        with suppress(OSError):
            _fill(target, old)
        raise


def _fill(path: Path, data: bytes) -> None:
    with path.open("r+b") as file:
        file.write(data)
        file.truncate()
        os.fsync(file.fileno())
