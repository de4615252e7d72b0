#!/usr/bin/env python3
"""Drives cl-plot's page in headless Chromium, with real mouse and key events.

The tools are in $BIN. $CHROMIUM names the browser, and screenshots go to $SHOTS if it is set.
"""

import base64
import fcntl
import json
import math
import os
import select
import subprocess
import sys
import tempfile
from pathlib import Path

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
BIN = Path(os.environ.get("BIN", "target/debug")).resolve()
PATIENCE = 180  # seconds, for any one answer
FLAGS = """--headless --remote-debugging-pipe --enable-unsafe-swiftshader --disable-gpu --disable-quic --no-first-run
    --disable-background-networking --disable-component-update --disable-sync""".split()
BLUE, ORANGE, YELLOW, RED = [23, 99, 198], [224, 120, 0], [255, 213, 74], [215, 25, 28]


class Browser:
    """Speaks the DevTools protocol, which Chromium reads from descriptor 3 and writes to 4."""

    def __init__(self, folder):
        (its_input, self.output), (self.input, its_output) = os.pipe(), os.pipe()

        def connect():
            for descriptor, copy in enumerate([fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (its_input, its_output)], 3):
                os.dup2(copy, descriptor)

        command = [os.environ.get("CHROMIUM", "chromium"), *FLAGS, f"--user-data-dir={folder}/profile"]
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(command, preexec_fn=connect, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(its_input)
        os.close(its_output)
        self.unread, self.count, self.session, self.events = b"", 0, {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=1280, height=800, deviceScaleFactor=1, mobile=False)

    def receive(self):
        while b"\0" not in self.unread:
            more = select.select([self.input], [], [], PATIENCE)[0] and os.read(self.input, 1 << 20)
            assert more, "Chromium does not answer"
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)

    def call(self, method, **params):
        self.count += 1
        os.write(self.output, json.dumps({"id": self.count, "method": method, "params": params, **self.session}).encode() + b"\0")
        while (message := self.receive()).get("id") != self.count:
            self.events.append(message)
        assert "error" not in message, message
        return message["result"]

    def __call__(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, (answer, self.faults())
        return answer["result"].get("value")

    def faults(self):
        """Errors, dialogs, and requests for anything but the page."""
        def is_fault(method, params):
            return (method in ("Runtime.exceptionThrown", "Page.javascriptDialogOpening")
                    or method == "Log.entryAdded" and params["entry"]["level"] == "error"
                    or method == "Network.requestWillBeSent" and params["type"] != "Document")
        return [event for event in self.events if is_fault(event["method"], event["params"])]

    def open(self, page):
        self.events = []
        self.call("Page.navigate", url=page.resolve().as_uri())
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.events.append(self.receive())
        self.settle()

    def until(self, condition):
        self(f"new Promise((done) => {{ const look = () => ({condition}) ? done() : setTimeout(look, 10); setTimeout(look, 40); }})")

    def settle(self):
        self.until("!viewer.isDue")

    def mouse(self, kind, at, **more):
        self.call("Input.dispatchMouseEvent", type=kind, x=at[0], y=at[1], **more)

    def drag(self, start, end, button="left", steps=4, **more):
        held = {"button": button, "buttons": 1 if button == "left" else 2, **more}
        self.mouse("mousePressed", start, clickCount=1, **held)
        for n in range(1, steps + 1):
            self.mouse("mouseMoved", [a + (b - a) * n / steps for a, b in zip(start, end)], **held)
        self.mouse("mouseReleased", end, button=button, clickCount=1)

    def click(self, at):
        at = self.within(at) if isinstance(at, str) else at
        self.drag(at, at, steps=0)

    def press(self, key):
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key)
        self.settle()

    def within(self, selector, across=0.5):
        box = self(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        return [box["x"] + min(box["width"] * across, 200 if "data-line" in selector else math.inf), box["y"] + box["height"] / 2]

    def spot(self, point):
        """Where in the window a point of the part is."""
        x, y = self(f"viewer.camera.project(add({point}, facts.centre, -1))")
        return [x + self("element('stage').offsetLeft"), y + self("element('stage').offsetTop")]

    def pixels(self, canvas, colour=None, near=None, reach=4):
        """How many of a canvas's pixels are painted, in about this colour, within `reach` of this point of the part."""
        self.settle()
        area = f"...viewer.camera.project(add({near}, facts.centre, -1)).map((n) => n - {reach}), {2 * reach}, {2 * reach}"
        return self(f"""(() => {{
            const canvas = element("{canvas}"), colour = {json.dumps(colour or [])};
            const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
            copy.drawImage(canvas, 0, 0);
            const {{ data }} = copy.getImageData({area if near else "0, 0, canvas.width, canvas.height"});
            let count = 0;
            for (let n = 0; n < data.length; n += 4) count += data[n + 3] > 60 && colour.every((c, k) => Math.abs(c - data[n + k]) < 25);
            return count;
        }})()""")

    def text(self, selector):
        self.settle()
        return self(f"document.querySelector({json.dumps(selector)})?.textContent")

    def shoot(self, name):
        if "SHOTS" in os.environ:
            self.settle()
            Path(os.environ["SHOTS"], f"{name}.png").write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))


def page(source, *flags, status=0):
    """Plots a part program or a CL file, with its source."""
    stages = [["apt-translate", source], ["apt-calc", "--keep-going"]] if str(source).endswith(".apt") else [["cl-import", source]]
    stream, output = b"", Path(Path(source).stem + ".html")
    for tool, *words in stages + [["cl-plot", "-o", output, "--source", source, *flags]]:
        done = subprocess.run([BIN / tool, *words], input=stream, capture_output=True)
        stream = done.stdout
    assert done.returncode == status, done.stderr
    return output


def the_view_orbits_pans_and_zooms(browser):
    browser.open(page(SAMPLES / "bracket.apt"))
    browser.shoot("bracket")
    browser.click("[data-view=Top]")
    corner, middle = [4.25, 1.5, -0.25], browser.within("#stage")
    assert browser.pixels("path", ORANGE, corner)
    before = browser.spot(corner)
    browser.drag(middle, [middle[0] - 30, middle[1] + 20], "right")
    browser.drag(middle, [middle[0] - 30, middle[1] + 20], modifiers=8)
    held = browser.spot(corner)
    assert math.dist(held, [before[0] - 60, before[1] + 40]) < 1 and browser.pixels("path", ORANGE, corner)
    span = math.dist(held, browser.spot([0, 0, 0]))
    browser.mouse("mouseWheel", held, deltaX=0, deltaY=-200)
    browser.settle()
    assert math.dist(held, browser.spot(corner)) < 1 and math.dist(held, browser.spot([0, 0, 0])) > 1.3 * span
    browser.press("f")
    assert math.dist(before, browser.spot(corner)) < 0.01
    browser.drag(middle, [middle[0], middle[1] - 100])
    assert browser.spot([0, 0, 1])[1] < browser.spot([0, 0, 0])[1] - 30 and browser.pixels("path", ORANGE, corner)


def tools_operations_and_layers_switch_off(browser):
    browser.open(page(SAMPLES / "bracket.apt", "--view", "top"))
    painted = lambda: [browser.pixels("path", colour) > 0 for colour in (BLUE, ORANGE)]
    for switch, left in [("#tools label", [False, True]), ("#operations label:last-child", [True, False])]:
        browser.click(switch)
        assert painted() == left
        browser.click(switch)
        assert painted() == [True, True]
    between_holes, on_a_circle = [1.4, 0.5, 0.1], [1.25, 1.19, 0]
    assert browser.pixels("path", BLUE, between_holes, 8) and browser.pixels("under", [135, 147, 161], on_a_circle)
    browser.click("[title^=Rapids]")
    browser.click("[title^=Points]")
    assert not browser.pixels("path", BLUE, between_holes, 8) and not browser.pixels("under", [135, 147, 161], on_a_circle)


def a_move_shows_its_line_and_a_line_its_moves(browser):
    browser.open(page(SAMPLES / "bracket.apt", "--view", "top"))
    browser.click(browser.spot([4.25, 1, -0.25]))
    assert browser.text("#rows .chosen").strip() == "GORGT/END1, TANTO, NOSE"
    assert "X 4.25  Y 0.5" in browser.text("#readout")
    line = (SAMPLES / "bracket.apt").read_text().splitlines().index("    GOFWD/BOSS, TANTO, SLANT") + 1
    browser.click(f"[data-line='{line}']")
    assert browser.pixels("under", YELLOW, [0.75, 2.75, 0]) and not browser.pixels("under", YELLOW, [4.25, 1, 0])
    assert "Z -0.125" in browser.text("#readout")
    browser.click(f"[data-line='{line}']")
    assert "Z -0.25" in browser.text("#readout")
    browser.press("4")
    browser.shoot("chosen")
    browser.press("Escape")
    assert not browser.pixels("under", YELLOW) and browser.text("#rows .chosen") is None


def the_cutter_has_its_shape_and_scrubs_steps_and_plays(browser):
    Path("ball.cls").write_text("UNITS/MM\nCUTTER/20,10\nFROM/0,0,0\nGOTO/50,0,0\nGOTO/100,0,0\nFINI\n")
    browser.open(page("ball.cls", "--view", "front", "--hide", "arrows"))
    browser.drag(browser.within("#scrub", 0.99), browser.within("#scrub", 0.5))
    x = float(browser.text("#readout").split("X ")[1].split()[0])
    assert abs(x - 50) < 1
    # A flat end would fill the second place too.
    covered = [browser.pixels("over", None, [x + out, 0, up], 2) > 0 for out, up in [(5, 3), (8.5, 1.5), (9, 20), (11.5, 20)]]
    assert covered == [True, False, True, False], covered
    assert browser.pixels("path", BLUE, [80, 0, 0]) == 0 < browser.pixels("path", None, [80, 0, 0])
    browser.press("Home")
    browser.press("ArrowRight")
    assert browser.text("#readout").startswith("move 1 of 2: feed  ·  X 50 ") and browser.text("#rows .current") == "GOTO/50,0,0"
    browser.click("#play")
    assert browser.text("#readout").startswith("move 2 of 2: feed  ·  X 100 ") and browser.text("#play") == "Play"
    browser.open(page(SAMPLES / "five-axis/drafted-boss.apt"))
    browser.click(browser.within("#scrub", 0.72))
    assert " I " in browser.text("#readout")
    browser.shoot("five-axis")


def users_text_stays_text_and_a_failure_is_shown(browser):
    odd, name = "</script><img src=x onerror=alert(1)><!--<script>&amp;", "<img src=x>.apt"
    motion = "CUTTER/1\nFROM/0,0,0\nGOTO/1,0,0\nAUTOPS\nTLON,GOFWD/(LINE/XAXIS),TO,(SPHERE/5,5,0,2)"
    Path(name).write_text(f"PARTNO {odd}\nPPRINT {odd}\n{motion}\nFINI\n")
    browser.open(page(name, status=1))
    assert [browser.text(place) for place in ("h1", "#operations span", "#rows div", "option")] == [odd, odd, f"PARTNO {odd}", name]
    assert browser("document.images.length") == 0
    assert "never reaches" in browser.text("#failure") and "GOFWD" in browser.text("#rows .failed")
    assert browser.pixels("over", RED, [5, 0, 0])
    browser.shoot("failure")


def a_path_with_no_moves_opens(browser):
    Path("none.cls").write_text("UNITS/MM\nFINI\n")
    browser.open(page("none.cls"))
    for control in ("#play", "#forward", "#scrub", "#stage"):
        browser.click(control)
    assert browser.text("#readout") == "There are no moves."


def a_million_moves_are_drawn_in_bounded_frames(browser):
    def point(n):
        x, y = (n % 1000 if n // 1000 % 2 == 0 else 999 - n % 1000) / 10, n // 1000 / 10
        return [x, y, round(8 * math.sin(x / 9) * math.cos(y / 13), 4)]

    Path("long.cls").write_text("UNITS/MM\nCUTTER/6,3\n" + "".join("GOTO/%s,%s,%s\n" % tuple(point(n)) for n in range(10**6)) + "FINI\n")
    long = page("long.cls")
    for painter in ("WebGlPainter", "PlainPainter"):
        if painter == "PlainPainter":
            source = """{ const get = HTMLCanvasElement.prototype.getContext;
                HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? get.call(this, kind) : null; }; }"""
            script = browser.call("Page.addScriptToEvaluateOnNewDocument", source=source)
        browser.open(long)
        assert browser("viewer.layer.painter.constructor.name") == painter
        assert ("no WebGL" in browser.text("#notes")) == (painter == "PlainPainter")
        assert browser.pixels("path") > 50_000
        browser.shoot(painter)
        browser("""var frames = []; { const step = viewer.layer.step; viewer.layer.step = function (now, took, position) {
            const isMoving = this.isStale; step.call(this, now, took, position);
            if (isMoving) frames.push([took || 0, this.drawn, this.budget]); }; }""")
        middle = browser.within("#stage")
        browser.drag(middle, [middle[0] + 120, middle[1] + 30], steps=40)
        frames = browser("frames")
        assert len(frames) > 10 and all(0 < drawn <= budget for _, drawn, budget in frames), frames
        took, drawn, _ = sorted(frames)[len(frames) // 2]
        print(f"     {painter}: the median frame of an orbit took {took:.0f} ms, with {drawn} segments")
        browser.click("[data-view=Top]")
        browser.settle()
        browser.click(browser.spot(point(900_500)))
        x, y, _ = map(float, browser.text("#rows .chosen").removeprefix("GOTO/").split(","))
        assert math.dist([x, y], point(900_500)[:2]) < 0.5
    browser.call("Page.removeScriptToEvaluateOnNewDocument", **script)


CHECKS = [
    the_view_orbits_pans_and_zooms,
    tools_operations_and_layers_switch_off,
    a_move_shows_its_line_and_a_line_its_moves,
    the_cutter_has_its_shape_and_scrubs_steps_and_plays,
    users_text_stays_text_and_a_failure_is_shown,
    a_path_with_no_moves_opens,
    a_million_moves_are_drawn_in_bounded_frames,
]

with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    os.chdir(folder)
    browser = Browser(folder)
    try:
        for check in CHECKS:
            if all(word in check.__name__ for word in sys.argv[1:]):
                check(browser)
                assert not browser.faults(), browser.faults()
                print("ok  ", check.__name__.replace("_", " "), flush=True)
    finally:
        browser.process.terminate()
        browser.process.wait()
