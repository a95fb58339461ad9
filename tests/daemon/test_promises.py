"""What a release offered keeps working, and what it stored still opens. A build may add members
and keys; it may not lose or change one."""

import json
import math
import shutil

import pytest
import survey
from conftest import SOURCE

RELEASES = sorted(path for path in (SOURCE / "tests/formats").iterdir() if path.is_dir())
# Sentences may be reworded, and these figures differ from run to run. They keep their type.
PROSE = {"errors", "warnings", "notes", "problems"}
PASSING = {"version", "config_file", "frames_sent", "owner", "remaining_ms"}


def kind_of(value):
    return "number" if type(value) in (int, float) else type(value).__name__


def losses(old, new, path=""):
    """Each way in which `new` fails a script that was written for `old`."""
    key = path.rsplit("/", 1)[-1]
    if kind_of(old) != kind_of(new):
        return [f"{path}: {old!r} became {new!r}"]
    if isinstance(old, dict):
        return [loss for name in old for loss in (
            losses(old[name], new[name], f"{path}/{name}") if name in new else [f"{path}/{name} is gone"])]
    if key in PROSE and isinstance(old, list):
        kept = all(isinstance(line, str) for line in new) and (new or not old)
    elif isinstance(old, list) and len(old) == len(new):
        return [loss for index, pair in enumerate(zip(old, new)) for loss in losses(*pair, f"{path}/{index}")]
    else:
        kept = key in PASSING or old == new or (kind_of(old) == "number" and math.isclose(old, new))
    return [] if kept else [f"{path}: {old!r} became {new!r}"]


def recorded(release, name):
    return json.loads((release / name).read_text("utf-8"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


def test_every_member_on_the_bus_is_kept(start, release):
    ledd = start(survey.HOUSE)
    for kind in survey.OBJECTS:
        old = survey.members((release / f"{kind}.xml").read_text())
        assert any(old.values())
        assert losses(old, survey.members(survey.introspection(ledd, kind)), kind) == []


def test_every_error_keeps_its_name(start, release):
    assert losses(recorded(release, "refusals.json"), survey.refusals(start(survey.HOUSE))) == []


def test_every_verb_and_option_is_kept(bus, release):
    assert losses(recorded(release, "command-lines.json"), survey.command_lines(bus)) == []


def test_its_configs_give_the_same_figures(bus, release):
    assert losses(recorded(release, "checks.json"), survey.checks(bus, release)) == []


def test_the_same_commands_give_the_same_light_and_json(start, release, tmp_path):
    ledd = start(survey.HOUSE)
    survey.light_the_house(ledd)
    assert survey.picture(ledd) == recorded(release, "picture.json")
    assert losses(recorded(release, "answers.json"), survey.answers(ledd, tmp_path)) == []


def test_its_state_file_brings_the_picture_back_and_survives_a_save(start, release, tmp_path):
    shutil.copy(release / "state.json", tmp_path)
    for _ in range(2):
        ledd = start(survey.HOUSE, "--state-dir", tmp_path)
        assert survey.picture(ledd) == recorded(release, "picture.json")
        ledd.ctl("set", "lamps", "3", "on")
        ledd.stop()


@pytest.mark.parametrize("file, old, new", [
    ("chain.xml", '"FadeToFrame"', '"FadeFrame"'),
    ("chain.xml", 'type="u" name="milliseconds"', 'type="t" name="milliseconds"'),
    ("chain.xml", '"readwrite"', '"read"'),
    ("supply.xml", 'name="BudgetMa" type="d"', 'name="BudgetMa" type="u"'),
    ("manager.xml", 'value="const"', 'value="false"'),
    ("manager.xml", "DBus.ObjectManager", "DBus.Other"),
    ("command-lines.json", '"--timeout-ms"', '"--timeout"'),
    ("command-lines.json", '"--wait": "flag"', '"--wait": "value"'),
    ("checks.json", '"ok": true', '"ok": 1'),
    ("checks.json", '"channel_ma": 17.0', '"channel_ma": 17.1'),
    ("answers.json", '"frames_sent"', '"frames"'),
    ("answers.json", '"version": "1.0.0"', '"version": 1'),
    ("answers.json", '"exit status": 1', '"exit status": 0'),
])
def test_the_comparison_notices_a_break(file, old, new):
    read = survey.members if file.endswith(".xml") else json.loads
    text = (SOURCE / "tests/formats/1.0.0" / file).read_text("utf-8")
    assert losses(read(text), read(text.replace(old, new, 1)))


def test_the_comparison_allows_an_addition():
    assert losses({"a": [{"b": 1}], "notes": []}, {"a": [{"b": 1.0, "c": 2}], "notes": ["x"], "d": 3}) == []
