"""What the commands write, and where."""

import errno
import os
import subprocess
import zipfile

import pytest

from core.cli.outputs import write_project
from core.project import example, load_project
from tests.cli.running import COMMAND, PAPER
from tests.readers.models.three_offices import model
from tests.shared_data import ROOT


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as closed:
        ended = subprocess.run([*COMMAND, "plan", PAPER], cwd=ROOT, stdout=closed, stderr=subprocess.PIPE)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_a_full_disk_leaves_the_earlier_file_whole(crosszone, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    series = tmp_path / "series.csv"
    series.write_bytes(b"earlier")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert crosszone("simulate", PAPER, "--series", series).refuses("series.csv", "No space left")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"series.csv": b"earlier"}
    assert crosszone("simulate", PAPER, "--series", series).status == 0
    assert list(tmp_path.iterdir()) == [series] and b"Zone 1" in series.read_bytes()


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_a_replaced_file_keeps_its_links_and_mode(tmp_path):
    private, link = tmp_path / "private.toml", tmp_path / "link.toml"
    private.touch(0o600)
    link.symlink_to(private)
    write_project(link, example("paper"))
    assert link.is_symlink() and private.stat().st_mode & 0o777 == 0o600
    assert load_project(private) == example("paper")


def test_a_project_named_zip_is_a_zip(tmp_path):
    write_project(tmp_path / "paper.zip", example("paper"))
    assert zipfile.is_zipfile(tmp_path / "paper.zip")
    assert load_project(tmp_path / "paper.zip") == example("paper")


def test_import_replaces_a_project_only_when_told_to(crosszone, tmp_path):
    idf, project = tmp_path / "offices.idf", tmp_path / "offices.toml"
    idf.write_bytes(model())
    project.write_bytes(b"edited")
    assert crosszone("import", idf, "--output", project).refuses("offices.toml", "--overwrite")
    assert project.read_bytes() == b"edited"
    assert crosszone("import", idf, "--output", project, "--overwrite").status == 0
    assert load_project(project).zone_names == ["West", "Middle", "East"]
