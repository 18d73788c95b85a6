import pytest

from estimators.engine.threads import _controls, one_thread
from tests.reference import unavailable


def test_the_callers_thread_count_comes_back_after_the_last_fit_even_one_that_fails():
    get, set_count = _controls()
    before = get()
    set_count(2)
    if get() != 2:
        unavailable("numpy does not use the OpenBLAS of its wheels")
    with one_thread():
        with pytest.raises(ZeroDivisionError), one_thread():
            raise ZeroDivisionError
        inside = get()
    after = get()
    set_count(before)
    assert (inside, after) == (1, 2)
