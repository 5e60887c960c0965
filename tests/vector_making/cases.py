"""What the vectors are."""

import math

import numpy as np

import predictor
from predictor import Burn, Segment, State, Time, Trajectory
from predictor.definitions import request as core
from predictor.ground.gravity import built_in_field
from predictor.ground.packing import EPHEMERIS, GRAVITY, pack, pack_states
from support import spice
from support.orbits import (
    EXAMPLE,
    behind,
    earlier,
    light_at,
    near_the_edge,
    on_the_moon,
    orbit,
    peeking,
    sampled,
    skimming,
    standing,
)
from vector_making.script import Script

EPOCH = EXAMPLE.epoch
LOW = (EPOCH, 6800, 0.002, 51.6, 150)
KEPLER = {"forces": "kepler"}
REAL = {"shadow": "real"}
SUNSET = earlier(EXAMPLE, -15.5 * 3600)  # The Sun sets in the middle of a solar eclipse.


def sunset_under_the_moon():
    """The Earth's penumbra that lies within the Moon's."""
    events = predictor.predict(SUNSET, **KEPLER).events
    moon = next(event for event in events if event.body == "moon")
    return next(e for e in events if e.body == "earth" and moon.start < e.start < e.end < moon.end)


def _under_two_shadows(name, **options):
    """The step is short, so that a node falls in the twilight: the costliest slice there is."""
    start = earlier(SUNSET, SUNSET.epoch - sunset_under_the_moon().start + 30)
    state = State(
        start.epoch, start.position, start.velocity, drag_m2_kg=0.01, radiation_m2_kg=0.02
    )
    return Script(name, state, 0.03, step_s=20, **options)


def _graze(name, *arguments):
    return Script(name, earlier(skimming(EPOCH, *arguments), 410.0), 0.25, **KEPLER)


def shadows():
    yield Script("low orbit", orbit(*LOW), 3.3, **KEPLER)
    yield Script("polar orbit", orbit(EPOCH, 7100, 0, 90, 110), 2, **KEPLER)
    yield Script("full sunlight", orbit(EPOCH, 7300, 0, 100, 230), 2, **KEPLER)
    yield Script("geostationary", orbit("2027-03-20", 42164, mean=160), 3, **KEPLER)
    yield Script("eccentricity 0.73", orbit("2026-03-20", 6600, 0.73, 7, 0, 170, -20), 3, **KEPLER)
    yield Script("hyperbola", orbit("2026-03-20", 6700, 1.8, 20, 0, 170, -90), 2, **KEPLER)
    yield Script("low lunar orbit", orbit(EPOCH, 1837, 0, 88, 150, centre="moon"), 3, **KEPLER)
    state = orbit("2025-03-14T03:00", 1900, 0.3, 40, 10, centre="moon")
    yield Script("lunar eclipse", state, 8, **KEPLER)
    script = Script("both limbs on the Sun", SUNSET, 2.6, **KEPLER)
    sunset = sunset_under_the_moon()
    yield script.changed(points=list(np.linspace(sunset.start, sunset.end, 8)[1:-1]))
    yield Script("antumbra of the Earth", behind("earth", EPOCH, 1.6e6, 3), 3, **KEPLER)
    yield Script("antumbra of the Moon", behind("moon", EPOCH + 5e5, 5e5, 2), 2, **KEPLER)
    yield Script("umbra of the Moon from afar", behind("moon", EPOCH + 5e5, 3e4, 1), 2, **KEPLER)
    yield Script("clipped at both ends", orbit(*LOW), 1.6, EPOCH + 2900, **KEPLER)
    yield Script("atmosphere", orbit(*LOW), 1.6, atmosphere_km=80, **KEPLER)
    yield Script("spherical Earth", orbit(*LOW), 1.6, shadow="sphere", **KEPLER)
    yield Script("a step that is given", orbit(*LOW), 1.6, step_s=77.7, **KEPLER)
    yield _graze("graze of the penumbra", 7000, 1.2, 0.06)
    yield _graze("graze of the umbra", 26000, 4.0, 0.06, "umbra")
    yield _graze("graze at the Moon", 1900, 2.0, 0.06, "penumbra", "moon")
    yield Script("gap between samples", Trajectory([peeking(EPOCH, 7500, 0.1)]), 0.07, EPOCH - 150)


def _lander(name, **options):
    """Two metres up, through a sunset."""
    times = Time.of("2026-04-05T01:30") + np.arange(12) * 1000.0
    return Script(name, Trajectory([standing(on_the_moon(0.002, 0), times)]), **options)


def real_sunlight():
    options = KEPLER | REAL
    yield Script("real, in a low Earth orbit", orbit(*LOW), 1.6, **options)
    yield Script("real, geostationary", orbit("2027-03-20", 42164, mean=160), 3, **options)
    state = orbit("2025-03-14T03:00", 1900, 0.3, 40, 10, centre="moon")
    yield Script("real, in a lunar eclipse", state, 8, **options)
    script, sunset = (
        Script("real, with both limbs on the Sun", SUNSET, 1.3, **options),
        sunset_under_the_moon(),
    )
    yield script.changed(points=list(np.linspace(sunset.start - 12, sunset.end, 8)))
    yield Script("real, at L2", behind("earth", EPOCH, 1.6e6, 5), 2, **options)
    yield Script("real, past the Moon's umbra", behind("moon", EPOCH + 5e5, 5e5, 2), 2, **options)
    yield _under_two_shadows("real, with every force", **REAL)


def thresholds():
    yield _low("threshold", threshold=0.5)
    yield _low("threshold in a real umbra", threshold=0.005, **REAL)
    yield _low("threshold outside a real penumbra", threshold=0.995, **REAL)
    state = skimming(EPOCH, 26000, 4.0, 120)
    threshold = round(light_at("earth", EPOCH, state.position) + 4e-4, 5)
    yield Script("graze of a threshold", earlier(state, 410.0), 0.25, threshold=threshold, **KEPLER)
    state = behind("moon", EPOCH + 5e5, 5e5, 2)
    yield Script("threshold in an antumbra", state, 2, threshold=0.5, **KEPLER)
    yield Script("threshold under two shadows", SUNSET, 1.3, threshold=0.3, **KEPLER)
    yield Script("threshold under two real shadows", SUNSET, 1.3, threshold=0.3, **KEPLER, **REAL)


def motion():
    # The budget flies this one for a whole day.
    yield Script(
        "Earth 8x8", orbit(*LOW), 3.3, ephemeris=predictor.ephemeris_table(EPOCH, EPOCH + 86400)
    )
    yield Script("Earth 20x20", orbit(*LOW), 1.6, degree=20)
    yield Script("Moon 8x8", orbit(EPOCH, 1837, 0.01, 88, 150, centre="moon"), 3)
    state = orbit("2018-07-27T16:00", 2100, 0.7, 21, 300, 90, 140, centre="moon")
    yield Script("pull of Sun and Earth", state, 8, degree=2)
    yield Script("drag", orbit(*LOW, drag_m2_kg=0.2), 3.3, degree=2)
    state = orbit("2026-03-20", 12000, radiation_m2_kg=1.0)
    yield Script("radiation pressure", state, 6, degree=2)
    yield _under_two_shadows("every force under two shadows")
    frames = enumerate(("icrf", "rtn", "tnw"), 1)
    burns = [Burn(EPOCH + 777.7 * k, [0.03, 0.02, -0.1], frame) for k, frame in frames]
    yield Script("burns on all axes", orbit(*LOW, burns=burns), 3.3, degree=2)
    offsets = np.cumsum(np.random.default_rng(1).uniform(20, 300, 45)) - 400
    uneven = Trajectory([sampled(orbit(*LOW), offsets)])
    yield Script("uneven samples", uneven, 1.6, EPOCH)
    lunar = Trajectory(
        [sampled(orbit(EPOCH, 1837, 0, 88, 150, centre="moon"), np.arange(40) * 200)]
    )
    script = Script("a table of states", lunar)
    yield script.changed(
        states=pack_states(script.samples, 1), questions=[("unpack",), *script.questions]
    )
    first = sampled(orbit(*LOW), np.arange(0, 3001, 60))
    second = sampled(orbit(*LOW[:3], 55, 150), np.arange(3000, 6001, 60))
    yield Script("a break between segments", Trajectory([first, second]))


def _low(name, hours=1.6, **options):
    return Script(name, orbit(*LOW), hours, **(KEPLER | options))


def questions():
    yield _low("cylinder", shadow="cylinder")
    script = _low("looking ahead", 2.4)
    (eclipse, *_) = predictor.predict(script.source, **KEPLER).eclipses
    times = (EPOCH, eclipse.start + 2, eclipse.start + 99, script.request.stop)
    yield script.changed(questions=[*script.questions[:2], *(("look", time) for time in times)])
    times = np.linspace(eclipse.start - 1, eclipse.start + 11, 6)
    places = spice.two_body(script.source, times)[:, :3]
    lights = [("light", time, *place) for time, place in zip(times, places, strict=True)]
    yield _low("illumination").changed(questions=lights)
    time, random = Time.of("2025-03-14T05:00"), np.random.default_rng(1)
    lights = [("light", time, *near_the_edge("moon", time, 700, random)) for _ in range(16)]
    script = Script("illumination behind two limbs", orbit(time, 1900, centre="moon"), 1, **KEPLER)
    yield script.changed(questions=lights)
    script = Script("real illumination behind two limbs", script.source, 1, **KEPLER, **REAL)
    yield script.changed(questions=lights)
    # The costliest call there is: all readings of a table that then fails, the series, two discs.
    time = sunset_under_the_moon().start + 4
    nonsense = pack(EPHEMERIS, np.ones((1, 96)), (EPOCH, 691200.0))
    light = ("light", time, *spice.two_body(SUNSET, [time])[0, :3])
    for name, options in (("illumination", {}), ("real illumination", REAL)):
        script = _low(f"{name} by the series", ephemeris=nonsense, fallback=True, **options)
        yield script.changed(questions=[light], time_s=None)
    yield _lander("real sunset on the Moon", threshold=0.5, **REAL).changed(time_s=1.0)
    yield _low("threshold of a cylinder", shadow="cylinder", threshold=0.5)


def _spoilt(table, at):
    return table[:at] + bytes([table[at] ^ 2]) + table[at + 1 :]


def _followed(name, offsets, error_km=0.0):
    good = sampled(orbit(*LOW), offsets)
    positions = good.positions + error_km * (np.arange(len(offsets)) == 3)[:, None]
    return Script(name, Trajectory([Segment(good.times, positions, good.velocities)]))


def warnings():
    minutes = np.arange(9) * 60
    yield _followed("rough samples", minutes, 3.0).changed(time_s=None)
    table = _low("").request.ephemeris
    series = {"fallback": True, "forces": "full"}
    yield _low("fallback with no table", ephemeris=b"", **series).changed(time_s=0.2)
    yield _low("fallback from a corrupt table", ephemeris=_spoilt(table, 99), **series).changed(
        time_s=0.2
    )
    late = orbit(Time.of("2026-08-20T10:00"), *LOW[1:])
    yield Script("fallback as the table ends", late, 4, ephemeris=table, **series).changed(
        time_s=0.2
    )
    falling = (EPOCH, 6000, 0.2, 80, 0, 120, 180)
    yield Script("impact on the Earth", orbit(*falling), 2, **KEPLER)
    yield Script(
        "impact on the Moon", orbit(EPOCH, 1600, 0.2, mean=180, centre="moon"), 2, **KEPLER
    )
    yield Script("re-entry", orbit(*falling, drag_m2_kg=0.01), 2, degree=2).changed(time_s=None)
    yield _low("full event buffer", 3.3).changed(room=(4, 32))
    yield _low("full eclipse buffer", 3.3).changed(room=(64, 1))
    yield _followed("samples end", minutes).changed(stop=EPOCH + 900)
    script = _lander("too low for light time to the centre")
    light = ("light", script.request.start, *script.source.segments[0].positions[0])
    yield script.changed(questions=[*script.questions, light], time_s=None)
    state = orbit(EPOCH, 6450, 0, 51.6, 150)
    yield Script("too low for real sunlight", state, 0.2, **KEPLER, **REAL).changed(time_s=None)
    yield _low("slice limit").changed(slice_limit=60, time_s=None)


def errors():
    def at(name, position):
        return _low(name).changed(state=core.State(EPOCH, position, [0.0, 7.5, 0.0]))

    def refused():
        table = _low("").request.ephemeris
        yield _low("unknown shadow model").changed(shadow=9)
        yield at("NaN", [math.nan, 0.0, 0.0])
        yield at("out of range", [7e9, 0.0, 0.0])
        yield _low("unknown centre").changed(centre=4)
        yield at("zero position", [0.0, 0.0, 0.0])
        yield at("inside the Earth", [6370.0, 0.0, 0.0])
        yield _low("threshold of 1").changed(threshold=1.0)
        yield _low("real sunlight with an opaque air", **REAL).changed(atmosphere_km=20.0)
        yield _low("empty span").changed(stop=EPOCH)
        yield _low("step too long", step_s=900)
        yield _low("burn before the state").changed(burns=[core.Burn(EPOCH - 1, [0.0] * 3, 0)])
        yield _low("span past the ephemeris").changed(stop=EPOCH + 1e7)
        yield _low("table cut short", ephemeris=table[:50])
        yield _low("table of another version", ephemeris=_spoilt(table[:50], 4))
        yield _low("corrupt table", ephemeris=_spoilt(table, 99))
        nonsense = pack(GRAVITY, np.ones((1, 6)), (398600.0, 6378.0), 0, 2)
        yield _low("impossible gravity", forces="full", gravity=nonsense)
        yield _low("points out of order").changed(points=[EPOCH + 3000, EPOCH])
        yield _followed("sparse samples", np.arange(5) * 1800)
        yield _followed("samples start late", np.arange(5) * 60).changed(start=EPOCH - 9)
        yield Script(
            "impact before the start", orbit(EPOCH, 6000, 0.2, mean=180), 1, EPOCH + 9000, **KEPLER
        )

    for script in refused():
        yield script.changed(name=f"error: {script.name}")
    table = _low("").request.ephemeris
    yield _low("error: table checked", ephemeris=_spoilt(table, 799)).changed(
        questions=[("check", 0)]
    )
    for name, asked in (
        ("no schedule yet", [("look", EPOCH)]),
        ("outside the schedule", [("start",), ("finish",), ("look", EPOCH - 1)]),
        ("superseded", [("start",), ("rival",), ("finish",)]),
        ("never started", [("finish",)]),
    ):
        yield _low(f"error: {name}", 0.1).changed(questions=asked)


def tables():
    """The built-in field, which table is at fault, and what a check refuses."""
    field, sky = predictor.gravity_table("earth"), _low("").request.ephemeris
    in_metres = pack(GRAVITY, np.zeros((1, 6)), (398600.0, 6378137.0), 0, 2)
    # Each term is possible, but not their sum.
    strong = pack(GRAVITY, np.array([[0, 0, 0, 0, 2e-3, 0]]), (398600.0, 6378.0), 0, 2)
    lunar = orbit(EPOCH, 1837, 0.01, 88, 150, centre="moon")

    def lenient(name, gravity, **options):
        return _low(name, forces="full", gravity=gravity, fallback=True, **options)

    for script in (
        lenient("built-in field with no table", b""),
        lenient("built-in field for a corrupt table", _spoilt(field, 99)),
        lenient("built-in field for a radius in metres", in_metres),
        Script("built-in field of the Moon", lunar, 3, gravity=field, fallback=True),
        lenient("error: gravity is required", b"").changed(require_gravity=True),
        lenient("error: terms too strong together", strong),
        lenient("error: ephemeris to blame", field, ephemeris=_spoilt(sky, 99)).changed(
            require_ephemeris=True
        ),
    ):
        yield script.changed(questions=[*script.questions, ("blame",)], is_revised=True)
    normalised = np.array([term[2:] for term in built_in_field("earth").terms[:42]]).reshape(1, -1)
    values = np.frombuffer(sky, "<f8", 96, 40)[None]
    start, length = np.frombuffer(sky, "<f8", 2, 16)
    for name, table in (
        ("a sound ephemeris", sky),
        ("a sound field", field),
        ("a radius in metres", in_metres),
        ("a third body", pack(GRAVITY, np.zeros((1, 6)), (4902.8, 1738.0), 2, 2)),
        ("normalised terms", pack(GRAVITY, normalised, (398600.0, 6378.0), 0, 8)),
        ("a short record", pack(EPHEMERIS, values, (start, 14399.0))),
        ("a sky in metres", pack(EPHEMERIS, 1000 * values, (start, length))),
    ):
        yield _low(f"check of {name}").changed(
            states=table, questions=[("check", 2)], is_revised=True
        )


def every_script():
    for script in (*shadows(), *motion(), *real_sunlight(), *thresholds()):
        yield script.changed(is_anchored=True)
    yield from (*questions(), *warnings(), *errors(), *tables())
