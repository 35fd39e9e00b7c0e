from dataclasses import replace

import numpy as np
import pytest

from workbench import InputError, santos

FISHERY = santos.Fishery(encounter=0.4, min_length=60)


@pytest.mark.parametrize(
    ("parameters", "change", "message"),
    [
        (santos.BARBADO, {"beta": -1}, "beta is -1, but must be a number above 0"),
        (santos.BARBADO, {"l_inf": float("nan")}, "l_inf is nan"),
        (santos.BARBADO, {"l_inf": "90,6"}, "l_inf is '90,6', but must be a number"),
        (santos.BARBADO, {"quali": float("inf")}, "quali is inf"),
        (santos.BARBADO, {"bits": 200}, "bits is 200, but must be a whole number from 2 to 128"),
        (santos.BARBADO, {"capacity": 1000.5}, "capacity is 1000.5, but must be a whole number"),
        (santos.BARBADO, {"fecundity": "linear"}, "'linear', but must be one of 'proportional', 'original'"),
        (santos.BARBADO, {"weight_a": 14}, "weight_a 14 .* kg from cm"),
        (FISHERY, {"encounter": 1.5}, "encounter is 1.5, but must be a number from 0 to 1"),
        (FISHERY, {"boats": True}, "boats is True"),
        (FISHERY, {"max_length": 50}, r"max_length is 50, but must be above min_length \(60\)"),
    ],
)
def test_a_bad_parameter_is_named_with_its_value_and_range(parameters, change, message):
    with pytest.raises(InputError, match=message):
        replace(parameters, **change)


def test_numbers_of_any_type_make_the_same_stock():
    stock = santos.Stock(l_inf=np.float32(90.5), beta=2, capacity=1e5)
    assert stock == santos.Stock(l_inf=90.5, beta=2.0)
    assert (type(stock.beta), type(stock.capacity)) == (float, int)
