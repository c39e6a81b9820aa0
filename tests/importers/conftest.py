from copy import deepcopy
from functools import cache
from importlib.util import find_spec

import pytest

from tests.support import unavailable


@pytest.fixture(scope="package")
def pp():
    if find_spec("pandapower") is None:
        unavailable("pandapower is not installed")
    import pandapower.control

    # Making an empty network takes longer than all else in a test; copying one does not.
    empty = cache(pandapower.create_empty_network)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pandapower, "create_empty_network", lambda **options: deepcopy(empty(**options)))
        yield pandapower
