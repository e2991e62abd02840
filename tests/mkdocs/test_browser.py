"""The sample site in headless Chromium."""

import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from browser import BANNER

PAGES = ("", "palette/", "sass/", "restyle/", "404.html")
# Step 600 of the brand #d9376e, and steps 50 and 950 of its greys.
ACCENT = "rgb(187, 27, 89)"
DAY = "rgb(249, 248, 248)"
NIGHT = "rgb(21, 16, 17)"


@pytest.fixture(scope="module")
def url(built_sample):
    handler = functools.partial(SimpleHTTPRequestHandler, directory=built_sample.built)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def computed(selector, name, pseudo=""):
    return f"getComputedStyle(document.querySelector({selector!r}), {pseudo!r})[{name!r}]"


def test_the_palette_comes_from_the_brand(page, url):
    page.goto(url)
    assert page.evaluate(computed(".button--primary", "background-color")) == ACCENT
    assert page.evaluate(computed(".fan :last-child", "content", "::after")) == '"#d9376e"'

    page.goto(url + "palette/")
    step = ".ramp--tone :nth-child(7)"
    assert page.evaluate(computed(step, "background-color")) == ACCENT
    assert page.evaluate(computed(step, "color")) == "rgb(255, 255, 255)"
    assert page.evaluate(computed(step, "content", "::after")) == '"#bb1b59"'


def test_the_scheme_follows_the_system_until_it_is_switched(page, url):
    background = computed("body", "background-color")
    page.goto(url)
    assert page.evaluate(background) == DAY
    page.emulate_media(color_scheme="dark")
    assert page.evaluate(background) == NIGHT

    page.click(".scheme")
    page.goto(url + "sass/")
    assert page.evaluate(background) == DAY


def test_cards_extend_an_escaped_class_and_stack_on_a_phone(page, url):
    page.goto(url)
    assert page.evaluate(computed(".card", "grid-column")) == "span 2"
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate(computed(".card", "grid-column")) == "1 / -1"


def test_every_page_fits_a_phone_and_loads_only_its_own_files(page, url):
    requests, faults = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("response", lambda response: response.status < 400 or faults.append(response.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.set_viewport_size({"width": 360, "height": 700})
    for path in PAGES:
        page.goto(url + path)
        assert page.evaluate("document.documentElement.scrollWidth") == 360, path

    assert faults == []
    assert [request for request in requests if not request.startswith(url)] == []
    assert any("css/theme.css?v=" in request for request in requests)


def test_an_open_page_follows_an_edit_an_error_and_its_repair(page, sample):
    partial = "pigment_theme/css/_custom.scss"
    colour = computed("h1", "color")
    page.goto(sample.serve().url)

    sample.write({partial: "h1 { color: rgb(1, 2, 3) }"})
    page.wait_for_function(f"document.querySelector('h1') && {colour} == 'rgb(1, 2, 3)'")

    sample.write({partial: '@error "</style> \\" } h1 { color: red } /*";'})
    page.wait_for_function(f"document.readyState == 'complete' && {BANNER}.includes('</style>')")
    assert "_custom.scss:1:1" in page.evaluate(BANNER)
    assert page.evaluate(colour) == "rgb(1, 2, 3)"
    # Anything else is out of sight on a page that was scrolled, or that the reload scrolls.
    assert page.evaluate(computed("html", "position", "::before")) == "fixed"

    sample.write({partial: "h1 { color: rgb(4, 5, 6) }"})
    page.wait_for_function(f"document.querySelector('h1') && {colour} == 'rgb(4, 5, 6)'")
    assert page.evaluate(BANNER) == "none"
