import httpx
import pytest

from tests.console.clinic import Clinic
from vrgait.console.server import open_console


def client(url, **options):
    """Speaks as the console's own page does."""
    origin = {"Origin": url.rstrip("/")}
    return httpx.Client(base_url=url, headers=origin, timeout=120, trust_env=False, **options)


@pytest.fixture
def console(tmp_path):
    with open_console(tmp_path / "données du cabinet", room=Clinic) as running:
        yield running


@pytest.fixture
def api(console):
    with client(console.url) as own:
        yield own
