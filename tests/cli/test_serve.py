import os
import subprocess
import sys

from tests.shared_data import ROOT


def test_it_starts_a_streamlit_whose_internals_have_all_moved(tmp_path):
    package = tmp_path / "streamlit"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "__main__.py").write_text("import sys, time\ntime.sleep(1.3)\nprint(sys.argv[1:])")
    command = [sys.executable, "-P", ROOT / "core" / "cli" / "serve.py", "run", "app.py"]
    ran = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True, text=True
    )
    assert (ran.returncode, ran.stdout.strip(), ran.stderr) == (0, "['run', 'app.py']", "")
