"""docs/python.md is true."""

import doctest
import re
from pathlib import Path

import npl


def test_its_sessions_print_what_they_show():
    page = Path("docs/python.md").read_text()
    sessions = re.findall(r"^```pycon\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    test = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, "docs/python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(test)
    assert (result.failed, result.attempted) == (0, page.count(">>> "))


def test_it_names_all_that_is_public():
    page = Path("docs/python.md").read_text()
    members = [name for kind in (npl.Model, npl.Plan, npl.Curve, npl.Verdict) for name in dir(kind)]
    assert [name for name in [*npl.__all__, *members] if name[0] != "_" and not re.search(rf"\b{name}\b", page)] == []
