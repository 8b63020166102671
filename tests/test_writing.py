"""The writer keeps what a file had, and the old content when it fails."""

import errno
import os
import resource
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from mxcore import InputError
from mxcore.writing import check_writable, write_file


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old.csv").write_bytes(b"old")
    return tmp_path / "old.csv"


@contextmanager
def room_for(size):
    """The system fails longer writes part way, as on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("link", [None, Path.symlink_to, Path.hardlink_to])
def test_a_file_keeps_its_links_and_permissions_and_survives_a_full_disk(old, link):
    old.chmod(0o640)
    name = old.with_name("link.csv") if link else old
    if link:
        link(name, old)
    with pytest.raises(InputError, match=r"Cannot write .*too large"), room_for(1000):
        write_file(name, b"new" * 1000)
    assert old.read_bytes() == b"old"
    write_file(name, b"n")
    assert (old.read_bytes(), old.stat().st_mode & 0o777, name.samefile(old)) == (b"n", 0o640, True)
    assert set(old.parent.iterdir()) == {old, name}


def test_a_new_file_is_whole_or_absent_and_has_the_usual_permissions(old):
    new = old.with_name("x" * 255)
    with pytest.raises(InputError), room_for(1000):
        write_file(new, b"new" * 1000)
    assert list(old.parent.iterdir()) == [old]
    write_file(new, b"new")
    assert new.stat().st_mode == old.stat().st_mode


def test_a_reader_of_the_old_file_sees_it_whole(old):
    with old.open("rb") as reader:
        write_file(old, b"newer")
        assert (reader.read(), old.read_bytes()) == (b"old", b"newer")


def test_a_file_that_cannot_be_renamed_over_is_written_in_place(old, monkeypatch):
    def mounted(*_):
        raise OSError(errno.EBUSY, "Device or resource busy")

    monkeypatch.setattr(Path, "replace", mounted)
    write_file(old, b"newer")
    assert [file.read_bytes() for file in old.parent.iterdir()] == [b"newer"]


def test_a_pipe_and_an_open_descriptor_are_written_to(old):
    pipe, received = old.with_name("pipe"), []
    os.mkfifo(pipe)
    reader = threading.Thread(target=lambda: received.append(pipe.read_bytes()), daemon=True)
    reader.start()
    write_file(pipe, b"new")
    reader.join()
    assert (received, pipe.is_fifo()) == ([b"new"], True)
    with old.open("rb") as held:
        write_file(Path(f"/dev/fd/{held.fileno()}"), b"newer")
        assert held.read() == b"newer"


def test_standard_output_is_added_to_even_if_it_is_a_file(capfd):
    print("before")
    write_file(Path("/dev/stdout"), b"table\n")
    print("after")
    assert capfd.readouterr().out == "before\ntable\nafter\n"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        (".", "it is a folder"),
        ("none/a.csv", "no such folder"),
        ("old.csv/a.csv", "no such folder"),
        ("x" * 300, "too long"),
        ("loop", "symbolic links"),
        ("a\0b", "not a file name"),
    ],
)
def test_a_path_that_cannot_be_written_is_named(old, name, cause):
    old.with_name("loop").symlink_to("loop")
    with pytest.raises(InputError, match=cause):
        check_writable(old.parent / name)
