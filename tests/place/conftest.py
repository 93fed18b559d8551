import pytest

from tests.place.vehicle import Vehicle


@pytest.fixture(params=["home", "tracker"])
def van(sim, request):
    return Vehicle(sim, request.param)
