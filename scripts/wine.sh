#!/usr/bin/env bash
# Tries Crosszone on Windows' Python, under Wine: the command line, the workers, and an upload in a browser.
#
#   scripts/wine.sh FOLDER    FOLDER, outside the clone, takes about 3 GB and is reused by the next run
#
# Needs Debian's wine, wine64, binutils-mingw-w64-x86-64 and chromium, micromamba, and the tests' .venv.
set -euo pipefail
clone=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:?Name a folder for Wine and its Python}"
folder=$(cd "$1" && pwd)
export WINEPREFIX=$folder/prefix WINEDEBUG=-all LANG=C.UTF-8 OPENBLAS_NUM_THREADS=1
export WINEDLLOVERRIDES="mscoree,mshtml=;winedbg.exe=d;ucrtbase=n,b"
wine=$(dpkg -L wine64 | grep 'wine/wine64$')

# Python does not start under Wine unless its standard streams are pipes.
windows() { true | "$wine" "$@" 2>&1 | cat; }

install() {
  cd "$folder"
  rm -rf py venv wheels prefix
  micromamba create -q -y -p "$folder/py" --platform win-64 -c conda-forge python=3.12 pip
  mv py/lib/python3.12/site-packages/* py/Lib/site-packages/
  rm -r py/lib
  local pip=("$clone/.venv/bin/python" -m pip -q)
  local platform=(--platform win_amd64 --python-version 3.12 --only-binary=:all:)
  "${pip[@]}" download "${platform[@]}" -d wheels -r "$clone/requirements.txt" colorama pytest openpyxl
  "${pip[@]}" install "${platform[@]}" --no-compile --ignore-requires-python --no-index --no-deps --upgrade \
    --target py/Lib/site-packages wheels/*.whl
  "$wine" wineboot -i
  "$wine" winecfg -v win10

  # Wine 8 lacks VariantToString, CopyFile2 and ProcessPrng.
  mv py/DLLs/_wmi.pyd{,.off}
  sed -i 's/hasattr(_winapi, "CopyFile2")/False/' py/Lib/shutil.py
  printf 'LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >random.def
  x86_64-w64-mingw32-as -o empty.o /dev/null
  x86_64-w64-mingw32-ld --shared -e 0 -o prefix/drive_c/windows/system32/bcryptprimitives.dll empty.o random.def

  # In a virtual environment python.exe is only a launcher, as it is for users.
  windows py/python.exe -m venv --without-pip --system-site-packages venv
  cp "$clone/requirements.txt" installed.txt
}

cmp -s "$clone/requirements.txt" "$folder/installed.txt" || (install)
python=$folder/venv/Scripts/python.exe
cd "$clone"
trap '"$(dirname "$wine")/wineserver" -k || true' EXIT

windows "$python" -m pytest -q -p no:cacheprovider tests/pages/test_jobs.py tests/cli/test_outputs.py

port=$(.venv/bin/python -c 'from tests.browser.serving import free_port; print(free_port())')
windows "$python" -m core.cli --server.port="$port" --server.headless=true >"$folder/server.log" &
CROSSZONE_TEST_PORT=$port .venv/bin/python -m pytest -q tests/browser/test_journey.py
