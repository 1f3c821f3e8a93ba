"""build/trap14.html, as a visitor uses it, in either browser."""

import time
from urllib.parse import quote

import pytest

from harness import BUILD, PATIENCE, fields

PAGE = BUILD / "trap14.html"

needs_page = pytest.mark.skipif(not PAGE.exists(), reason="`make web` has not built the page")


class WebPage:
    def __init__(self, browser):
        self.browser = browser
        self.script = browser.script
        browser.visit(PAGE.as_uri())
        self.settle()

    def each(self, selector, expression="element.textContent"):
        return self.script("return [...document.querySelectorAll(arguments[0])]"
                           f".map(element => {expression})", selector)

    def text(self, selector):
        return self.each(selector)[0]

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not self.script(f"return !!({condition})"):
            assert time.monotonic() < deadline, condition
            time.sleep(0.02)

    def settle(self):
        self.until("document.querySelector('#busy')?.hidden")
        return self

    def start(self, fragment):
        self.script("history.replaceState(null, '', '#' + arguments[0]);"
                    "dispatchEvent(new HashChangeEvent('hashchange'))", fragment)
        return self

    def run(self, *words):
        return self.start("&".join(quote(word, safe="=,") for word in words)).settle()

    def drop(self, path):
        self.script("document.querySelector('#problem').hidden = true;"
                    "document.querySelector('#result').textContent = ''")
        self.browser.upload("#file", path)
        self.until("document.querySelector('#result').textContent || "
                   "!document.querySelector('#problem').hidden")
        return self.settle()

    def click(self, words):
        self.script("[...document.querySelectorAll('button, a, label')]"
                    ".find(element => element.textContent.trim() === arguments[0]).click()", words)
        return self.settle()

    def type(self, selector, text):
        self.script("document.querySelector(arguments[0]).value = arguments[1]", selector, text)
        return self

    def paste(self, command):
        """Into More options, which is there whatever the workload is."""
        return self.type("#text", "").type("#more", command).click("Run")

    @property
    def problem(self):
        return "".join(self.each("#problem:not([hidden]) #message"))

    @property
    def result(self):
        assert self.text("#result").startswith("result "), self.problem
        return fields(self.text("#result"))
