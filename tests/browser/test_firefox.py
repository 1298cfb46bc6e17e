"""The page in Firefox, where it and its driver ($GECKODRIVER, or on the path) are installed."""

import os
import shutil

import pytest
from driver import until
from selenium import webdriver
from selenium.common import StaleElementReferenceException
from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
DRIVER = os.environ.get("GECKODRIVER") or shutil.which("geckodriver")
# Selectors do not reach into the components' shadow roots, so this walks them.
FIND = """
const within = (root) => [...root.querySelectorAll("*")].flatMap(
  (node) => [node, ...(node.shadowRoot ? within(node.shadowRoot) : [])]);
return within(document).find((node) => node.matches(arguments[0]) && node.checkVisibility()
  && (node.labels?.[0] ?? node).textContent.includes(arguments[1]));
"""
PEAK = """
const curve = [...Bokeh.documents[0].all_models].findLast((m) => m.name == "density.curve");
return Math.max(...curve.data_source.data.y);
"""


@pytest.mark.skipif(not (FIREFOX and DRIVER), reason="Found no Firefox with a driver.")
def test_the_answer_a_drag_and_the_tabs(server):
    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("-headless")
    with webdriver.Firefox(options, webdriver.FirefoxService(DRIVER)) as firefox:

        def find(selector, text):
            wait = WebDriverWait(firefox, 90, 0.05, [StaleElementReferenceException])
            return wait.until(lambda _: firefox.execute_script(FIND, selector, text))

        firefox.set_window_size(1440, 1000)
        firefox.get(server[0])
        find("p", "2 modes: 1.85")
        before = firefox.execute_script(PEAK)
        slider = find("input[type=range]", "Bandwidth")
        ActionChains(firefox).click_and_hold(slider).move_by_offset(90, 0).perform()
        until(lambda: firefox.execute_script(PEAK) < 0.8 * before, 30)
        ActionChains(firefox).release().perform()
        find("p", "(manual)")
        for tab, selector, text in (("Modes", "td", "1.85"), ("Learn", "mjx-container", "")):
            find("button", tab).click()
            find(selector, text)
