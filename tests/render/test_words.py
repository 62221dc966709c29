import pytest
import yaml

from tests.render.worlds import changed, world
from vrgait.core.errors import InputError, VrgaitError
from vrgait.formats.resources import data_folder, shipped
from vrgait.formats.scene_file import list_scenes
from vrgait.render.screen import ScreenOptions, open_screen
from vrgait.render.words import list_languages, load_words
from vrgait.sim.rehearsal import Rehearsal


def _own(text, name="pl"):
    path = data_folder() / "languages" / f"{name}.yaml"
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def test_every_shipped_language_is_whole():
    paths = list((shipped("configs") / "languages").glob("*.yaml"))
    assert len(paths) >= 2
    for path in paths:
        words = yaml.safe_load(path.read_text(encoding="utf-8"))["words"]
        assert set(words) == set(load_words("en")), path.name


def test_every_prompt_of_the_shipped_scenes_has_words():
    walks = (Rehearsal.of(entry.scene, rate_hz=10).worlds(25) for entry in list_scenes())
    keys = {world.prompt.key for walk in walks for world in walk if world.prompt}
    assert len(keys) >= 5 and keys <= set(load_words("en"))


def test_a_clinics_own_translation_is_listed_drawn_and_filled_in_from_english(draw):
    path = _own("name: Polski\nwords:\n  paused: Chwila przerwy, proszę\n")
    assert list_languages()["pl"] == "Polski"
    assert load_words("PL") == load_words(str(path))
    assert load_words("pl")["rest"] == load_words("en")["rest"]
    with open_screen(ScreenOptions(True, (640, 360), "low", language="pl")) as screen:
        screen.show(world(phase="paused"))
        assert changed(screen.picture(), draw(world(phase="paused")))[:90].sum() > 2000


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("pasued: Pauza", "line 4.*Did you mean 'paused'"),
        ("paused: ''", "line 4"),
        ("paused: " + "a" * 200, "line 4"),
        ("paused: 停", "line 4.*停"),
    ],
)
def test_a_faulty_translation_is_explained(words, message):
    _own(f"name: Polski\nwords:\n  good: Dobrze\n  {words}\n")
    assert "pl" in list_languages()
    with pytest.raises(InputError, match=message):
        load_words("pl")


def test_an_unknown_language_names_the_known_ones():
    with pytest.raises(VrgaitError, match="de, en"):
        load_words("xx")
