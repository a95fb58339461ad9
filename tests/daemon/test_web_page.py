"""The page in Chromium, through to the simulated chips. With $LEDD_SCREENSHOTS set to a directory,
each view that axe-core checks is saved there."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import packets
import pytest
from chains import LAMPS, STRIP, as_art, sign
from conftest import SOURCE, wait_for
from loopback import DDP, desk  # noqa: F401 (fixture)
from web import PASSWORD, unstarted, web  # noqa: F401 (fixtures)

sys.path.insert(0, str(SOURCE / "scripts/lib"))
from chromium import Chromium  # noqa: E402

AXE = SOURCE / "tests/web/node_modules/axe-core/axe.min.js"
SIZES = {"phone": (360, 740, True), "desk": (1280, 900, False)}
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    with Chromium() as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    browser.resize(*SIZES["desk"])
    yield browser
    browser.driver.delete_all_cookies()
    browser.driver.get("about:blank")
    # A refused request is logged too. Anything else is an exception or a breach of the policy.
    assert [entry for entry in browser.driver.get_log("browser") if entry["source"] != "network"] == []


def within(light, path):
    """Of a light's card, without its segments."""
    return f"//section[@aria-label='Light {light}']/*[not(self::section)]/descendant-or-self::{path}"


def press(page, light, label):
    page.click(within(light, f"button[.='{label}' or @aria-label='{label}']"))


def control(page, light, label):
    return page.find(within(light, f"label[span='{label}']/*[self::input or self::select]"))


def slide(page, slider, *values):
    script = "for (const value of arguments[1]) { arguments[0].value = value; arguments[0].dispatchEvent(new Event('input')); }"
    page.run(script, slider, values)


def sees(page, text):
    wait_for(lambda: text in page.run("return document.body.innerText"), repr(text))


def shows(ledd, chain, frame):
    wait_for(lambda: ledd.shown(chain) == frame, f"{chain} to show {frame}")


def check_view(page, name):
    if directory := os.environ.get("LEDD_SCREENSHOTS"):
        page.screenshot(Path(directory) / f"{name}.png")
    assert page.run("return document.documentElement.scrollWidth <= visualViewport.width * visualViewport.scale + 1")
    if not page.run("return 'axe' in window"):
        assert AXE.exists(), "run `npm ci` in tests/web, as scripts/test does"
        page.run(AXE.read_text())
    violations = page.run("return axe.run({resultTypes: ['violations'], preload: false}).then((result) => result.violations)")
    assert [(each["id"], each["nodes"][0]["html"]) for each in violations] == []


@pytest.mark.parametrize("size", SIZES)
def test_from_no_password_to_light(start, unstarted, page, bus, tmp_path, size):
    supply = {"name": "psu", "volts": 5, "max_ma": 150}
    chains = [{**STRIP, "supply": "psu"}, sign(16, 8), LAMPS]
    ledd = start({"version": 1, "supplies": [supply], "chains": chains}, "--state-dir", tmp_path)
    unstarted.start()
    page.resize(*SIZES[size])
    page.driver.get(unstarted.url)
    sees(page, "--set-password")
    check_view(page, f"{size}-setup")
    unstarted.set_password()
    page.click("#setup-done")
    page.find("#sign-in:not([hidden]) input").send_keys("a wrong one\n")
    sees(page, "That is not the password")
    check_view(page, f"{size}-sign-in")
    page.find("#password").send_keys(PASSWORD + "\n")

    press(page, "porch", "Colour")
    press(page, "porch", "Red")
    shows(ledd, "porch", [255, 0, 0, 0] * 4)
    page.click("[aria-label='porch/far on']")
    shows(ledd, "porch", [255, 0, 0, 0] * 2 + [0] * 8)
    slide(page, control(page, "porch", "Hue"), 240)
    slide(page, control(page, "porch", "Brightness"), 0.2)
    shows(ledd, "porch", [0, 0, 51, 0] * 2 + [0] * 8)
    slide(page, control(page, "porch", "Warmth"), 2700)
    sees(page, "White, 2700 K")

    press(page, "lamps", "Effects")
    press(page, "lamps", "Progress")
    slide(page, control(page, "lamps", "Percent"), 25)
    shows(ledd, "lamps", [255] * 2 + [0] * 6)

    press(page, "sign", "Text")
    page.find(within("sign", "form/input")).send_keys("Hi\n")
    control(page, "sign", "Scroll").click()
    wait_for(lambda: ledd.get("sign", "EffectParameters") == {"text": "Hi", "scroll": "false"})
    assert any("#####" in row for row in as_art(ledd.shown("sign"), 16)), "the bar of the H"
    page.find("#preset-name").send_keys("Evening\n")
    page.find("[data-preset=Evening]")
    page.run("scrollTo(0, 0)")
    check_view(page, f"{size}-lights")

    bus.run("convert", "-size", "32x16", "xc:lime", tmp_path / "green.png")
    press(page, "sign", "Picture")
    control(page, "sign", "File").send_keys(str(tmp_path / "green.png"))
    shows(ledd, "sign", [0, 255, 0] * 128)
    page.click("[data-preset=Evening]")
    wait_for(lambda: ledd.get("sign", "EffectName") == "text")

    ledd.apply("porch/far", on=True)
    ledd.apply("porch", color="#ffffffff", brightness=1.0)
    page.find(".plot .limited")
    sees(page, "Budget 150 mA")
    press(page, "porch", "Details")
    width, height, dark = SIZES[size]
    page.resize(width, 2 * height, not dark)
    page.run("scrollTo(0, 0)")
    check_view(page, f"{size}-power")

    page.click("#sign-out")
    page.find("#sign-in:not([hidden])")
    assert page.driver.get_cookies() == []


def test_changes_made_elsewhere_show_and_stay_text(start, web, page, desk, tmp_path):
    config = desk.config({**sign(16, 8), "inputs": [DDP]})
    config["schedule"] = [{"at": "07:30", "days": "mon", "color": "tomato"}]
    ledd = start(config, "--state-dir", tmp_path)
    page.sign_in(web.url, PASSWORD)
    ledd.ctl("fill", "sign", "blue")
    first_led = """const canvas = document.querySelector('canvas'), middle = canvas.width / 32;
        return [...canvas.getContext('2d').getImageData(middle, middle, 1, 1).data]"""
    wait_for(lambda: page.run(first_led) == [30, 30, 255, 255], "the preview")

    ledd.ctl("effect", "sign", "text", f"text={MARKUP}")
    ledd.ctl("preset", "save", MARKUP)
    sees(page, f"“{MARKUP}” · {MARKUP}")
    assert page.run("return document.querySelectorAll('main img').length") == 0

    press(page, "sign", "Details")
    ledd.ctl("fill", "sign", "red", "--layer", "doorbell", "--priority", "500")
    sees(page, "The layer doorbell")
    desk.send("ddp", packets.ddp(0, bytes(3)))
    sees(page, "ackets 1")
    sees(page, ledd.get("/io/ledd1", "Warnings")[0].split(": ", 1)[1])
    if ledd.get("/io/ledd1", "ClockKnown"):
        sees(page, "tomato")
    else:
        sees(page, "does not know the time")

    ledd.stop()
    sees(page, "ledd is not running")
    ledd = start([STRIP])
    web.stop()
    web.start(port=web.port)
    page.find("#home:not(.stale) [aria-label='porch on']").click()
    wait_for(lambda: not ledd.get("porch", "On"))


def test_a_refusal_and_a_fault_show_on_their_chain(start, web, page):
    hot = {**LAMPS, "chip": "SM16705F", "led_volts": 12, "forward_volts": 2}
    ledd = start([hot])
    page.sign_in(web.url, PASSWORD)
    with subprocess.Popen(["leddctl", "--user", "stream", "lamps"], env=ledd.env, stdin=subprocess.PIPE) as stream:
        stream.stdin.write(b"\xff" * 8)
        stream.stdin.flush()
        fault = page.find(within("lamps", "p[@role='alert'][contains(., 'overheat')]"))
    wait_for(lambda: not fault.is_displayed(), "the fault to end")
    press(page, "lamps", "Fill")
    press(page, "lamps", "All lit")
    assert page.find(within("lamps", "p[@role='alert'][contains(., 'overheat')]")).is_displayed()


def test_a_dragged_slider_builds_no_queue(start, web, page):
    ledd = start([STRIP])
    page.sign_in(web.url, PASSWORD)
    slider = control(page, "porch", "Brightness")
    ledd.process.send_signal(signal.SIGSTOP)
    try:
        for step in range(1, 11):
            slide(page, slider, step / 20)
    finally:
        ledd.process.send_signal(signal.SIGCONT)
    wait_for(lambda: ledd.get("porch", "Brightness") == 0.5)
    posts = "return performance.getEntriesByType('resource').filter(({name}) => name.endsWith('/porch')).length"
    assert wait_for(lambda: page.run(posts) >= 2 and page.run(posts)) == 2


def test_every_effect_starts_and_has_a_control_for_each_parameter(start, web, page):
    ledd = start([sign(32, 8)])
    page.sign_in(web.url, PASSWORD)
    press(page, "sign", "Effects")
    for effect in web.ask("GET", "/api/status").json()["effects"]:
        if effect["name"] != "text":
            page.run("arguments[0].click()", page.find(within("sign", f"button[.='{effect['name'].capitalize()}']")))
            sees(page, effect["summary"])
            assert ledd.get("sign", "EffectName") == effect["name"]
            assert page.run("return document.querySelectorAll('.choices ~ * .field').length") == len(effect["parameters"])
