import re

import estimators
from tests.reference import ROOT

PAGE = (ROOT / "docs/library.md").read_text(encoding="utf-8")


def test_the_examples_run_and_find_the_simulated_bad_year():
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)), names)
    assert names["row"].lcl < 0.5 < names["row"].ucl
    assert names["models"].ranking[-1].fit is names["constant"]


def test_every_public_name_is_on_the_page():
    assert [name for name in estimators.__all__ if f"`{name}" not in PAGE] == []
