"""Set Crosszone up in .venv if need be, then run it. Needs only Python 3.11 or later.

python3 scripts/run.py              the dashboard
python3 scripts/run.py test [...]   the tests, with any pytest options; -m quick takes two minutes
python3 scripts/run.py COMMAND ...  any `crosszone` command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Install again only when the requirements have changed."""
    wanted = hashlib.sha256(
        b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    )
    stamp = VENV / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print("Installing Crosszone in .venv. This takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    # Most of the libraries' modules are never imported. The others are compiled at their first use.
    options = ["--quiet", "--no-compile", "--editable", f".{extras}"]
    if subprocess.call([PYTHON, "-m", "pip", "install", *options], cwd=ROOT):
        sys.exit("The installation failed. Check the network connection, delete .venv and try again.")
    stamp.write_text(wanted.hexdigest())


def main(words: list[str]) -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        sys.exit("Crosszone needs Python 3.11 or later.")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Or every process would compile them again.
    if words[:1] == ["test"]:
        install("[dev]")
        # The two test processes would otherwise fight over the cores.
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
        return subprocess.call(
            [PYTHON, "-m", "pytest", "-q", "-n", "2", "--dist", "worksteal", *words[1:]],
            cwd=ROOT,
            env=environment,
        )
    install("")
    command = [str(PYTHON.with_name("crosszone")), *words]
    if os.name == "posix":
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
