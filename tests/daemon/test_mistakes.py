"""A mistake is named as what it is: in a config, on a command line, and in a process's limits."""

import json
import re

import pytest
from chains import LAMPS, STRIP

PORCH = STRIP | {"level_shifter": True}
RELAYS = LAMPS | {"level_shifter": True}
SIGN = {"name": "sign", "chip": "SM16716", "level_shifter": True, "spi": {"device": "/dev/spidev1.0"}}


def check(bus, text):
    result = bus.run("leddctl", "check", "--json", "/dev/stdin", input=text, encoding="utf-8", check=False)
    return json.loads(result.stdout)


@pytest.mark.parametrize("typed, advice", [
    ('"gamma"：2', "column 8: ： (U+FF1A) is a full-width colon. Type a plain colon (:)."),
    ('"gamma": 2，"dither": true', "， (U+FF0C) is a full-width separator. Type a plain comma"),
    ('"white_balance": [1、1、1]', "、 (U+3001)"),
    ('"white_balance": 【1, 1, 1】', "Type a plain [."),
    ('"matrix": ｛}', "｛ (U+FF5B) is a full-width character. Type a plain {."),
    ('"gamma": ２', "Type a plain 2."),
    ('"gamma": "２"', "Type a plain 2."),
    ('"gamma": 2。2', "Type a plain point"),
    ('"ambient_celsius": −5', "Type a plain minus"),
    ('“gamma”: 2', "column 1: “ (U+201C) is a typographic quote"),
    ('"white”: "add"', "column 7: ” (U+201D)"),
    ('"gamma\u200b": 2', "U+200B, an invisible character"),
    ("'gamma': 2", "' is the wrong kind of quote"),
    ('"white: "add"', "quote is missing on this line"),
    ('"dither": True', "column 11: JSON does not know True. Type true."),
    ('"dither": no', "Type false."),
    ('"on_stop": off', 'Type false, or "off"'),
    ('"supply": None', "Leave the key out"),
    ('"brightness": .3', "JSON does not know .3. Type 0.3."),
    ('"white_balance": [1, 1., 1]', "Type 1."),
    ('"ambient_celsius": -.5', "Type -0.5."),
    ('"ambient_celsius": +25', "Type 25."),
    ('"refresh_ms": 0500', "Type 500."),
    ('"refresh_ms": 0x10', "Type 16."),
    ('"refresh_ms": 10_000', "Type 10000."),
    ('"refresh_ms": 10 000', "Type 10000."),
    ('"refresh_ms": 10,000', "10,000 has a comma in it"),
    ('"gamma": 2,2, "dither": true', "2,2 has a comma in it"),
    ('"brightness": 30%', 'Type "30%".'),
    ('"led_volts": 5 V', 'Type "5 V".'),
    ('gamma: 2', 'gamma needs double quotes. Type "gamma".'),
    ('"on_start": #ff8000', '# starts a comment. Type "#ff8000"'),
    ('"gamma" = 2', "Type : in place of =."),
    ('"gamma": 2; "dither": true', "Type , in place of ;."),
    ('"white_balance": (1, 1, 1)', "Type [ ] in place of ( )."),
    (r'"supply": "a\d"', r"Type \\ for a backslash"),
    ('/* é */ "gamma": 2 "dither": true', "column 27: unexpected string literal; expected '}'. Is a comma"),
])
def test_a_slip_of_typing_is_named_with_what_to_type(bus, typed, advice):
    (error,) = check(bus, '{"chains": [' + json.dumps(PORCH)[:-1] + f",\n{typed}\n}}]}}")["errors"]
    assert error.startswith("/dev/stdin:2: ") and advice in error


def test_spaces_that_come_with_pasted_text_change_nothing(bus):
    clean = json.dumps({"chains": [PORCH | {"led_volts": "12 V"}]})
    assert check(bus, clean)["ok"]
    for space in "\u00a0\u202f\u200b\u3000":
        assert check(bus, clean.replace(" ", space)) == check(bus, clean)


def test_a_supply_that_no_chain_names_is_warned_of(bus, start):
    config = {"supplies": [{"name": "psu", "max_ma": 2000}], "chains": [PORCH]}
    (warning,) = check(bus, json.dumps(config))["warnings"]
    assert 'no chain names supply "psu"' in warning and 'such as "porch"' in warning
    assert 'no chain names supply "psu"' in start(config).log()
    assert check(bus, json.dumps(config | {"chains": [PORCH | {"supply": "psu"}]}))["warnings"] == []


HEAT = {"forward_volts": 4, "led_volts": 5}


@pytest.mark.parametrize("chain, idle, cure", [
    (RELAYS, {"gamma": 2.2}, {"depth": 4}),
    (RELAYS, {"dither": True}, {"depth": 4}),
    (RELAYS | {"color_order": "RGB"}, {"white_balance": [1, 0.5, 1]}, {"depth": 4}),
    (RELAYS, {"junction_celsius": 125}, HEAT),
    (RELAYS, {"thermal_celsius_per_watt": 60}, HEAT),
    (RELAYS, {"heat_sink_celsius_per_watt": 60}, HEAT),
    (RELAYS, {"series_ohms": 1}, HEAT),
    (RELAYS, {"drop_volts": 0.1}, HEAT),
    (SIGN | {"drive": "constant_voltage"}, {"series_ohms": 47}, HEAT),
    (SIGN | HEAT | {"rext_ohms": 39, "drive": "external_constant_current"}, {"junction_celsius": 125},
     {"drive": "constant_current"}),
    (PORCH, {"dropper_ohms": 1000}, {"led_volts": 12}),
])
def test_a_key_that_has_no_effect_is_warned_of_until_it_has(bus, chain, idle, cure):
    def idle_keys(keys):
        answer = check(bus, json.dumps({"chains": [chain | keys]}))
        assert answer["ok"], answer["errors"]
        return re.findall(r"(\w+): this has no effect", "\n".join(answer["warnings"]))

    assert idle_keys(idle) == list(idle)
    assert idle_keys(idle | cure) == []


def test_a_network_key_needs_an_input(bus):
    def warnings(network, *protocols):
        chain = PORCH | {"inputs": [{"protocol": name} for name in protocols]}
        return "\n".join(check(bus, json.dumps({"network": network, "chains": [chain]}))["warnings"])

    assert "nothing listens" in warnings({"bind": "127.0.0.1"})
    assert "network.ddp_port: this has no effect" in warnings({"ddp_port": 5000}, "sacn")
    assert warnings({"ddp_port": 5000, "sacn_port": 5001}, "sacn") == ""


def test_every_verb_names_an_unknown_option(bus):
    verbs = re.findall(r"(?m)^  ([a-z]+)   ", bus.run("leddctl", "--help").stdout)
    assert "fade" in verbs
    for verb in verbs:
        for words in ["--nonsense", "x"], ["a", "b", "--nonsense=x"]:
            result = bus.run("leddctl", verb, *words, check=False)
            assert result.returncode == 2
            assert f'"--nonsense" is not an option of `leddctl {verb}`' in result.stderr
            assert f"See `leddctl {verb} --help`" in result.stderr


@pytest.mark.parametrize("line, advice", [
    ("fill porch red --layr alert", "Did you mean --layer?"),
    ("fill porch red -layer alert", "Did you mean --layer?"),
    ("fill porch red --layer a --timeout 5s", "Did you mean --timeout-ms?"),
    ("fill porch red —layer alert", "typographic dash. Type --layer."),
    ("rext SM16106 -x", "It takes --help, --user, --ma"),
    ("--json list", "go after the verb"),
    ("brightness porch -5", "0% to 100%"),
    ("fill porch red --layer --nonsense", "--layer: expected"),
    ("fill porch red --layer a --timeout-ms 1.5", "--timeout-ms: expected a time such as"),
])
def test_a_wrong_option_gets_advice(bus, line, advice):
    assert advice in bus.run("leddctl", *line.split(), check=False, encoding="utf-8").stderr


def test_a_file_may_start_with_a_dash(bus, tmp_path):
    (tmp_path / "-x").write_text("{}")
    assert "usable" in bus.run("leddctl", "check", "--", "-x", cwd=tmp_path).stdout
