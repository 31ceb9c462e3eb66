from __future__ import annotations

import ast
import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import pytest
from support import DATA, EXAMPLES, PATIENCE, TRANSMON, VERDICTS, Monitor, outcomes, tool


def lines(example: str, *arguments: object) -> list[str]:
    line = [sys.executable, str(EXAMPLES / example), *map(str, arguments)]
    return subprocess.check_output(line, text=True, timeout=PATIENCE).splitlines()


@pytest.mark.parametrize("example", ["send_shots.py", "stream_shots.py"])
def test_the_rigs_print_their_verdicts(monitor: Monitor, example: str) -> None:
    printed = lines(example, DATA / "qutip-shots.npy", 1800, monitor.samples, monitor.commands)

    assert outcomes([ast.literal_eval(line.removeprefix("Command")) for line in printed]) == outcomes(VERDICTS)


def test_the_reader_prints_verdicts_and_shots() -> None:
    printed = lines("read_recording.py", DATA / "recording-v1.smr")

    assert "stall" in printed[3] and printed[7].startswith("shot 100: (2000, 4)")


def execute(path: Path, folder: Path, monkeypatch: pytest.MonkeyPatch) -> Any:
    """Runs a notebook on this very Python, where the default kernel might be another."""
    kernel = folder / "kernels" / "here"
    kernel.mkdir(parents=True)
    line = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": line, "display_name": "here", "language": "python"}))
    for name in "JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
        monkeypatch.setenv(name, str(folder))
    notebook = import_module("nbformat").read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    return import_module("nbclient").execute(notebook, cwd=str(folder), kernel_name="here", timeout=PATIENCE)


def test_an_emulated_run_is_followed_live_and_plotted(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    with Monitor({}, "--config", TRANSMON, "--record", tmp_path / "today.smr") as monitor:
        line = [sys.executable, str(EXAMPLES / "print_verdicts.py"), monitor.events]
        with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as follower:
            try:
                assert follower.stdout is not None and follower.stdout.readline() == "Listening.\n"
                tool("emulate", "--config", TRANSMON, *monitor.settings, "--shots", 500)
            finally:
                monitor.stop()
            assert [int(text.split()[0]) for text in follower.stdout] == list(range(500))
        assert follower.returncode == 0

    notebook = execute(EXAMPLES / "recording.ipynb", tmp_path, monkeypatch)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
