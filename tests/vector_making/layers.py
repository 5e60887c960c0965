"""The vectors of navigation and the service."""

import numpy as np
from sgp4.api import Satrec
from sgp4.io import fix_checksum

import predictor
from predictor import Burn, State, Time
from predictor.ground import frames
from predictor.ground.earth_orientation import nearest_orientation
from predictor.native._core import lib
from support.orbits import earlier, orbit
from support.truth import DAY, HOUR, Truth
from vector_making.cases import EPOCH, LOW, SUNSET, sunset_under_the_moon

NO_SIGHTING = -1
TLE = (
    "1 99999U 26001A   26223.75000000  .00002000  00000-0  15000-3 0  999",
    "2 99999  97.5500 150.0000 0012000  80.0000 280.0000 15.10000000  100",
)


def tle_with(old="", new=""):
    return [fix_checksum(line.replace(old, new)) for line in TLE]


class LayerScript:
    """`anchor` is given the steps with their answers. Without one, only exact bits can judge."""

    def __init__(self, name, tables=(), orientation=(37, 0, 0, 0), anchor=None, **settings):
        self.name, self.anchor, self.is_of_the_service = name, anchor, False
        defaults = {"threshold": 0, "horizon": 4 * HOUR, "renewal": HOUR, "cycle": 1, "delay": 2}
        self.cycle = (settings := defaults | settings)["cycle"]
        self.commands = [("begin", 1, 1), *(("table", *table) for table in enumerate(tables))]
        self.say(
            "mission", EPOCH - 3000 * DAY, EPOCH + 3000 * DAY, *orientation, *settings.values()
        )
        self.random = np.random.default_rng(1)

    def say(self, *command):
        self.commands.append(command)
        return self

    def tle(self, lines):
        return self.say("table", 2, "".join(lines).encode()).say("tle")

    def fix(self, verb, truth, time, shift_km=0.0):
        fix = truth.fix(time, self.random)
        (time, position, velocity), errors = (
            fix.state,
            (fix.position_error_km, fix.velocity_error_km_s),
        )
        return self.say(
            verb, time, *np.round(position + shift_km, 4), *np.round(velocity, 6), *errors, 0
        )

    def boot(self, clock):
        self.is_of_the_service, self.clock = True, clock - self.cycle
        return self.say("boot").run(1)

    def run(self, ticks, slices=1, sighting=NO_SIGHTING):
        self.say("run", self.clock + self.cycle, ticks, slices, sighting)
        self.clock += ticks * self.cycle
        return self

    def ask(self):
        for question in (("forecast",), ("ahead", 0), ("ahead", 1), ("sun",), ("save",)):
            self.say(*question)
        return self.say("sunlit", self.clock + 10, self.clock + 3000)


def _held_to(authority, wanted, limit):
    def anchor(steps):
        found = [a for step in steps for a in step.get("answers", ()) if a["verb"] != "status"]
        rows = [[a["time"]] if a["verb"] == "time" else [a[axis] for axis in "xyz"] for a in found]
        worst = float(np.abs(np.subtract(rows, wanted)).max())
        assert worst < limit, (authority, worst)
        return {"authority": authority, "worst": float(f"{worst:.2g}")}

    return anchor


def clocks():
    script = LayerScript("clocks", anchor=_held_to("ERFA", [[EPOCH + 0.25]] * 4, 1e-6))
    script.say("gps", 2431, 259218.25).say("tai", 2165184037.25).say("unix", 1786492800.25)
    script.say("utc", 2026, 8, 12, 0, 0, 0.25).say("utc", 2026, 2, 29, 0, 0, 0.0)
    yield script.say("gps", 2431 - 1024, 0.0)


def axes(ephemeris):
    times = EPOCH + np.arange(3) * 30000.5
    rows = np.array([[7000, -900, 300, 1, 7, 2], [-10, 20, -6900, 7, 3, 0], [3e4, 3e4, 9, 0, 0, 0]])
    orientation = np.round(nearest_orientation(times[:1])[0], 4)
    for is_teme, frame in enumerate(("itrf", "teme")):
        wanted = frames.states_to_icrf(rows[:2].astype(float), frame, times[:2])[:, :3]
        script = LayerScript(
            f"from {frame}", [ephemeris], orientation, _held_to("ERFA", wanted, 2e-3)
        )
        for time, row in zip(times[:2], rows, strict=False):
            script.say("turn", is_teme, time, *row)
        yield script
    yield LayerScript("from itrf by the series").say("turn", 0, times[2], *rows[2])


def elements():
    ages = np.array([-2000.0, 0.0, 90.0, 20000.0])
    for name, lines in (
        ("SGP4", tle_with()),
        (
            "SGP4 with a low perigee",
            tle_with("0012000  80.0000 280.0000 15.1", "2000000  80.0000 280.0000 11.8"),
        ),
    ):
        model = Satrec.twoline2rv(*lines)
        anchor = _held_to("the sgp4 package", [model.sgp4_tsince(age)[1] for age in ages], 1e-3)
        script = LayerScript(name, anchor=anchor).tle(lines)
        for age in ages:
            script.say("sgp4", Time.of("2026-08-11T18:00") + 60 * age)
        yield script
    script = LayerScript("error: elements").tle([TLE[0] + "x", tle_with()[1]])
    script.tle(tle_with("15.1", " 2.0")).tle(tle_with("15.1", "16.4"))
    yield script.say("sgp4", EPOCH + 90 * DAY)


def filtering(tables):
    burns = [Burn(EPOCH + 4000, [0.002, 0, 0], "tnw"), Burn(EPOCH + 6500, [0, 0.01, 0], "rtn")]
    truth = Truth(orbit(*LOW, drag_m2_kg=0.05), 0.6, burns=burns)
    script = LayerScript("filter", tables).say("estimate").say("burn", EPOCH + 4000, 0.002, 0, 0, 2)
    for count, time in enumerate(EPOCH + np.arange(15) * 600.0):
        script.fix("judge", truth, time, shift_km=5.0 * (count == 4))
    yield script.say("estimate").say("judge", EPOCH + 9000, *[0.0] * 6, 0.01, 1e-4, 0)
    truth = Truth(orbit(EPOCH, 6660, 0.001, 51.6, drag_m2_kg=0.04), 0.4)
    script = LayerScript("filter across a gap, by the series and the built-in field")
    yield script.fix("judge", truth, EPOCH).fix("judge", truth, EPOCH + 9 * HOUR).say("estimate")


def _locked(script, truth, slices=1):
    for _ in range(2):
        script.fix("fix", truth, script.clock).run(round(60 / script.cycle), slices)
    return script


def serving(tables):
    truth = Truth(orbit(*LOW, drag_m2_kg=0.02), 0.2)
    entry = next(start for start, _ in truth.real_edges if start > EPOCH + 900)
    script = LayerScript("service from fixes", tables, cycle=2).say("trigger", 0, 300, 1800)
    script.boot(round(entry) - 800).say("sun").say("forecast")
    _locked(script, truth, 40).fix("fix", truth, script.clock).fix("fix", truth, script.clock)
    script.run(300, 40, lib.ECL_SEES_SUN).ask().run(100, 40, lib.ECL_SEES_SUN).say("save")
    script.boot(script.clock + 30).say("restore", 1).say("restore", 0).run(60, 40)
    yield _locked(script, truth, 40).ask()

    script = LayerScript("service from elements", tables[:1], cycle=10, delay=5).tle(tle_with())
    script.boot(EPOCH).say("elements").say("vouch", 1.0).run(20, 200).ask()
    yield script.say("burn", EPOCH + 5000, 0.001, 0, 0, 2).say("plan").run(700).ask()

    script = LayerScript("service from a table", tables[:1], cycle=10, delay=5)
    script.say("table", 2, truth.table(300)).boot(EPOCH).say("uplink", 2).say("uplink", 0)
    yield script.say("vouch", 1.0).run(700).ask()


def _crowded(script):
    """With as many triggers and burns as there can be, and none that is ever done with."""
    for k in range(lib.ECL_MAX_TRIGGERS):
        script.say("trigger", k % 2, 60, 4 * HOUR)
    for k in range(lib.ECL_MAX_PLANNED_BURNS):
        script.say("burn", EPOCH + 20 * HOUR, 1e-6, 0, 1e-6 * k, 2)
    return script


def dearest(tables):
    """For the budget: each kind of slice, one to a tick, while a whole day is published."""
    sunset = sunset_under_the_moon()
    start = earlier(SUNSET, SUNSET.epoch - sunset.start + 400)
    truth = Truth(State(start.epoch, start.position, start.velocity, drag_m2_kg=0.02), 0.05)
    settings = {"threshold": 0.3, "horizon": DAY, "renewal": 60, "cycle": 1 / 32}
    script = LayerScript("service at its dearest, by the series", [b"", tables[1]], **settings)
    _crowded(script).boot(truth.start).say("plan").say("uplink", 1)
    for _ in range(2):
        script.fix("fix", truth, script.clock).run(1).run(1, 2**20).run(1000)
    script.run(1, 2**20).run(round((sunset.start + 4 - script.clock) * 32) - 300).ask()
    yield (
        script.fix("fix", truth, script.clock)
        .run(300, 1, lib.ECL_SEES_NOTHING)
        .ask()
        .say("restore", 0)
    )


def layer_scripts():
    tables = [predictor.ephemeris_table(EPOCH, EPOCH + 2 * DAY), predictor.gravity_table("earth")]
    yield from (*clocks(), *axes(tables[0]), *elements())
    yield from (*filtering(tables), *serving(tables), *dearest(tables))
