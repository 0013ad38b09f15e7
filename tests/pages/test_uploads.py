"""An uploader that the browser reports a second time delivers nothing, and takes nothing back."""

import pytest
import streamlit as st
from streamlit.proto.Common_pb2 import FileURLs
from streamlit.runtime.uploaded_file_manager import DeletedFile, UploadedFile, UploadedFileRec

from pages.components.shell import project_menu, state, uploads

FILE = UploadedFile(UploadedFileRec("new", "a.csv", "text/csv", b"1,2"), FileURLs())
RELEASED = DeletedFile("old")


@pytest.fixture
def session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    return st.session_state


@pytest.mark.parametrize("reported", [FILE, [FILE], [RELEASED, FILE]])
def test_a_new_file_is_taken(session, reported):
    session["box"] = reported
    assert uploads.taken("box") == [("a.csv", b"1,2")]


@pytest.mark.parametrize("reported", [None, [], RELEASED, [RELEASED]])
def test_a_released_file_is_not_taken_again(session, reported):
    session["box"] = reported
    assert uploads.taken("box") == []


def test_a_project_that_waits_to_be_read_outlives_a_second_report(session):
    for reported in (FILE, RELEASED):
        session["box"] = reported
        project_menu._receive("box")
    assert state.visitor().kept[project_menu._WAITING] == (b"1,2", "a.csv")
