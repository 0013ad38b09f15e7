import pickle
import random
import re

import pytest

from core import InputError, plan
from core.readers.models import MAX_MODEL_BYTES, import_model
from tests.readers.models.samples import TWO_ROOMS, WEST, gbxml, ids, imported, xml_room, xml_two_rooms

XML = xml_two_rooms()


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (
            TWO_ROOMS.replace("north,wall,Wall,East", "north,wall,Wall,Eats"),
            '"East north" names the zone "Eats"',
        ),
        (TWO_ROOMS.replace("Surface,East west", "Surface,Gone"), '"West east" names the surface "Gone"'),
        (TWO_ROOMS.replace("Brick, Wool", "Brick, Foam"), 'Construction "Wall" names the material "Foam"'),
        (TWO_ROOMS.replace("0.1, 0.5", "0.1, 0"), 'Material "Brick" has a conductivity of 0'),
        (TWO_ROOMS.replace("1,4,1,0,2", "1,4,nan,0,2"), '"Light" has "nan" for its coordinates'),
        (TWO_ROOMS.replace(",3,0,1,3,0,2;", ";"), '"Light" does not have three or more corners'),
        (TWO_ROOMS[:-9], '"Light" has no closing semicolon'),
        (TWO_ROOMS + "Zone,Loft;", 'Zone "Loft" has no surfaces'),
        (TWO_ROOMS + "Zone,WEST;", 'Zone "WEST" has no name of its own'),
        (TWO_ROOMS + "Lights,{x},West,Gone;", 'Lights "{x}" names the schedule "Gone"'),
        ("##include other.idf\n" + TWO_ROOMS, "EP-Macro"),
        (XML.replace('spaceIdRef="e"', 'spaceIdRef="x"', 1), 'Surface "e-south" names the Space "x"'),
        (XML.replace("<Coordinate>10<", "<Coordinate>ten<", 1), 'Surface "e-south" has "ten"'),
        (XML[: XML.index('id="e-roof"') + 200], 'Surface "e-roof" is followed by broken XML'),
        (XML.replace("Meters", "Cubits"), '"Cubits"'),
        (gbxml("", ""), "no spaces"),
        ("<html></html>", "not gbXML"),
        ('{"Zone": {"A": 3}}', 'Zone "A" is not a table'),
        ('{"Zone": ', "not valid JSON"),
        ("ISO-10303-21;", "IFC"),
        ("time,Office\n2024-01-01,21\n", "no Zone objects"),
        ("", "no Zone objects"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_the_message_names_the_object(text, named):
    with pytest.raises(InputError, match=f"^model: .*{re.escape(named)}"):
        imported(text)


def test_a_lost_wall_or_a_wrong_unit_is_remarked_on():
    assert not {"not_enclosed", "units_disagree"} & ids(imported(XML).assumed)
    assert "not_enclosed" in ids(imported(gbxml('<Space id="w"/>', xml_room("w", WEST, ["east"]))).assumed)
    in_feet = gbxml('<Space id="w"><Area>20</Area></Space>', xml_room("w", WEST, scale=1 / 0.3048))
    assert "units_disagree" in ids(imported(in_feet).assumed)


def test_xml_expands_no_entity_and_opens_no_file(tmp_path):
    (other := tmp_path / "other.txt").write_text("Loft")
    for value in ('"Loft"', f'SYSTEM "{other.as_uri()}"'):
        text = XML.replace("<gbXML", f"<!DOCTYPE gbXML [<!ENTITY name {value}>]><gbXML").replace(
            "East", "&name;"
        )
        with pytest.raises(InputError, match="entities"):
            imported(text)


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (lambda: bytes(MAX_MODEL_BYTES + 1), "50 MB"),
        (lambda: b"Zone,A;" * 2001, "2,001 zones"),
        (lambda: b"<gbXML>" + b"<Surface >" * 50_001, "50,001 surfaces"),
    ],
)
def test_limits_on_size(content, limit):
    with pytest.raises(InputError, match=limit):
        import_model(content(), "model")


def test_too_many_spaces_can_be_merged(monkeypatch):
    monkeypatch.setattr("core.readers.models.MAX_ZONES", 1)
    text = xml_two_rooms(rest='<Zone id="z"/>')
    with pytest.raises(InputError, match="Merge") as refusal:
        imported(text)
    assert refusal.value.id == "too_many_spaces"
    assert pickle.loads(pickle.dumps(imported(text, merge=True))).project.zone_names == ["z"]


@pytest.mark.parametrize(
    "text", [TWO_ROOMS, gbxml('<Space id="w"/>', xml_room("w", WEST))], ids=["idf", "gbxml"]
)
def test_any_damage_gives_a_project_that_plans_or_a_message(text):
    chance, refused = random.Random(0), 0
    words = list(re.finditer(r"(?<=[,>\"])[\w .]+(?=[,;<\"])", text))
    for _ in range(60):
        word = chance.choice(words)
        damaged = (
            text[: word.start()] + chance.choice(["", "0", "-1", "1e9", "x", "1e-9"]) + text[word.end() :]
        )
        try:
            assert plan(imported(damaged).project).zones
        except InputError:
            refused += 1
    assert 0 < refused < 60
