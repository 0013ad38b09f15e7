"""Where tests find third-party data, which is kept outside the project."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PUBLIC = Path(os.environ.get("CROSSZONE_PUBLIC_DATA", ROOT.parent / "shared" / "public"))


def shared(folder):
    """One of the folders beside the public files: "hvac", "twin-house" or "models"."""
    return PUBLIC.parent / folder


def needs(folder):
    reason = f"third-party files are absent; set CROSSZONE_PUBLIC_DATA to a folder with {folder}/ beside it"
    return pytest.mark.skipif(not shared(folder).is_dir(), reason=reason)


needs_public = pytest.mark.skipif(
    not PUBLIC.is_dir(), reason="third-party files are absent; set CROSSZONE_PUBLIC_DATA to their folder"
)
