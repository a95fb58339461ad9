"""Headless Chromium on ledd-web's page, for its tests and its screenshot."""

import os
import shutil
from pathlib import Path
from typing import Any

from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver
from selenium.webdriver.common.by import By

PATIENCE_S = 60
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --disable-dev-shm-usage --hide-scrollbars --lang=en-GB"""


def program(name: str) -> str:
    if path := shutil.which(name):
        return path
    raise FileNotFoundError(f"{name} is missing: install chromium and chromium-driver")


class Chromium:
    def __init__(self) -> None:
        make_options: Any = Options
        options = make_options()
        options.binary_location = program("chromium")
        for flag in FLAGS.split() + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        # What a test preloads into ledd is not for the browser.
        env = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
        service = Service(program("chromedriver"), env=env)
        self.driver: Any = WebDriver(service=service, options=options)
        self.driver.implicitly_wait(PATIENCE_S)
        self.driver.set_script_timeout(PATIENCE_S)

    def __enter__(self) -> "Chromium":
        return self

    def __exit__(self, *_: object) -> None:
        self.driver.quit()

    def resize(self, width: int, height: int, dark: bool) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        scheme = {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [scheme]})

    def find(self, selector: str) -> Any:
        """Waits for it. XPath if it starts with a slash, else CSS."""
        kind = By.XPATH if selector.startswith("/") else By.CSS_SELECTOR
        return self.driver.find_element(kind, selector)

    def click(self, selector: str) -> None:
        self.find(selector).click()

    def run(self, script: str, *arguments: object) -> Any:
        return self.driver.execute_script(script, *arguments)

    def sign_in(self, url: str, password: str) -> None:
        self.driver.get(url)
        self.find("#sign-in:not([hidden]) input").send_keys(password + "\n")
        self.find("#home:not([hidden])")

    def screenshot(self, file: Path) -> None:
        self.driver.save_screenshot(str(file))
