"""The set-up script, with stand-ins for every command that it can call."""

import shutil
import subprocess

import pytest

from tests.helpers import ROOT


def set_up(folder, **commands):
    """Pango counts as present once a file named pango is."""
    usual = {"python": "[ -e pango ]", "id": "echo 1000", "uname": "echo Linux"}
    for name, body in (usual | commands).items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    for name in ("sh", "tail"):
        (folder / name).symlink_to(shutil.which(name))
    script = [folder / "sh", ROOT / "workflow/envs/system-libraries.sh", "python"]
    env = {"PATH": str(folder)}
    return subprocess.run(script, cwd=folder, env=env, capture_output=True, text=True, check=False)


def test_nothing_happens_when_pango_is_there(tmp_path):
    done = set_up(tmp_path, python="true", dnf=": > called")
    assert (done.returncode, done.stderr) == (0, "")
    assert not (tmp_path / "called").exists()


def test_it_installs_where_that_needs_no_password(tmp_path):
    done = set_up(tmp_path, id="echo 0", **{"apt-get": 'echo "$@" > pango'})
    assert done.returncode == 0
    assert "install -y libpango-1.0-0 libpangoft2-1.0-0" in (tmp_path / "pango").read_text()


@pytest.mark.parametrize(
    ("manager", "command"),
    [("apt-get", "sudo apt-get install -y libpango-1.0-0"), ("dnf", "sudo dnf install -y pango")],
)
def test_otherwise_it_stops_with_the_command(tmp_path, manager, command):
    done = set_up(tmp_path, sudo="exit 1", **{manager: ": > pango"})
    assert done.returncode == 1
    assert command in done.stderr
    assert not (tmp_path / "pango").exists()
