"""What a patient trains next: their levels, their programme, and changes in the form."""

import pytest

from tests.console.clinic import PATIENT, mark_the_room
from vrgait.console import equipment
from vrgait.console.scene_form import Changes, changed, described, form
from vrgait.core.errors import VrgaitError
from vrgait.formats.scene_file import list_scenes, load_scene
from vrgait.store.register_records import Details, Result
from vrgait.store.rig import load_rig, rig_path
from vrgait.training.tasks import TASKS


def test_levels_and_the_programme_carry_on_from_real_sessions_alone(console, api):
    register = console.parts.register
    patient = register.add(Details(**PATIENT, programme="six-weeks"))

    def hold(step, levels, completed=True, simulated=False):
        entry = register.new_entry(
            patient, "", simulated=simulated, programme="six-weeks", step=step
        )
        register.close_session(entry.id, "finished", Result({}, levels, completed))

    hold(1, {"hurdles": 1.5, "puddles": 1.25})
    hold(2, {"hurdles": 2.5}, completed=False)
    hold(9, {"hurdles": 9.0, "puddles": 9.0}, simulated=True)
    record = api.get(f"/api/patients/{patient.id}").json()
    coming = record["real"]["next"]
    assert (coming["step"], record["simulated"]["next"]["step"]) == (2, 10)
    assert (coming["levels"]["hurdles"], coming["levels"]["puddles"]) == (2.5, 1.25)
    hold(18, {})
    assert "next" not in api.get(f"/api/patients/{patient.id}").json()["real"]


def test_an_assessment_ignores_the_levels_of_last_time():
    assert described(load_scene("baseline"), {"hurdles": 8.0})["levels"]["hurdles"] == 2


def test_an_untouched_form_leaves_every_scene_as_it_is():
    for entry in list_scenes():
        untouched = Changes(tasks={kind: {} for kind in entry.scene.task_kinds})
        assert changed(entry.scene, untouched).stages() == entry.scene.stages()


def test_changes_reach_every_bout():
    scene = load_scene("baseline")
    tasks = {"hurdles": {"level": 7, "side": "right", "sizes": {"height_m": 0.1}}}
    shorter = changed(scene, Changes(walking_s=scene.walking_s / 2, tasks=tasks))
    assert [b.duration_s for b in shorter.bouts] == [b.duration_s / 2 for b in scene.bouts]
    for stage in shorter.stages():
        assert [(t.kind, t.level, t.side, t.height_m) for t in stage.tasks] == [
            ("hurdles", 7, "right", 0.1)
        ]


def test_the_form_offers_just_what_a_scene_accepts():
    scene = load_scene("park-hurdles")
    assert [task["kind"] for task in form()] == list(TASKS)
    for task in form():
        assert task["sizes"], task["kind"]
        for size in task["sizes"]:

            def sized(shown, kind=task["kind"], size=size):
                sizes = {size["name"]: round(shown / size["scale"], 6)}
                return changed(scene, Changes(tasks={kind: {"sizes": sizes}}))

            sized(size["min"]), sized(size["max"])
            with pytest.raises(VrgaitError, match=size["name"]):
                sized(size["max"] * 2)


def test_another_kind_of_camera_is_marked_afresh_and_remembered(tmp_path, monkeypatch):
    mark_the_room(tmp_path)
    monkeypatch.setattr(equipment, "attached_camera", lambda rig: "realsense")
    monkeypatch.setattr(equipment, "open_camera", lambda name, rig: name)
    room = equipment.Room(tmp_path, Details(**PATIENT))
    marked = room.rig
    assert (room.open_camera(), room.rig.belt) == ("realsense", None)
    room.keep_marks(marked)
    saved = load_rig(rig_path(tmp_path))
    assert (saved.camera.kind, saved.belt) == ("realsense", marked.belt)
