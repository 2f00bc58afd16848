import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
# The one that the wheel has installed.
COMMAND = Path(sys.executable).with_name("npl")


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


def command(*arguments, **options):
    return subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=60, **options)


def command_json(*arguments):
    return json.loads(command(*arguments, "--format", "json").stdout, parse_float=Fraction)
