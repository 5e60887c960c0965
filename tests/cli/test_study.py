import json

import pytest

from predictor.cli import main
from support.tools import refusal

# A key of each study's JSON.
STUDIES = {
    "lunar-ellipse": "error_by_height",
    "optimise": "best_shadow_s",
    "lunar-zones": "crossings",
    "constellation": "satellites",
    "polar": "orbits",
    "launch": "windows",
    "mean-shadow": "orbits",
    "seasons": "revolutions",
}


@pytest.mark.parametrize(("name", "key"), STUDIES.items())
def test_each_study_gives_json_a_table_and_a_plot(name, key, tmp_path, capsys):
    assert main(["study", name, "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)[key]
    assert main(["study", name, "--plot", str(tmp_path / "plot.png")]) == 0
    assert capsys.readouterr().out.count("\n") > 5
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_optimiser_takes_any_elements(capsys):
    free = ["--free", "node", "0", "180", "--centre", "earth", "--inclination", "98"]
    orbit = ["--periapsis-height", "1600", "--apoapsis-height", "1600", "--epoch", "2026-03-20"]
    main(["study", "optimise", *free, *orbit, "--evaluations", "100", "--format", "json"])
    result = json.loads(capsys.readouterr().out)
    # At an equinox, a dawn-dusk orbit has no shadow.
    assert (result["best_shadow_s"], 50 < result["node_deg"] < 130) == (0, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("optimise --free inclination 20 8", "a lower and a higher"),
        ("optimise --free inclination low 8", "needs two numbers"),
        ("polar --radius 500", "inside the Earth"),
        ("constellation --planes 0", "planes must be"),
        ("lunar-zones --plot zones.bmp", ".png, .svg or .pdf"),
    ],
)
def test_impossible_parameters(line, cause):
    assert cause in refusal("study", *line.split())
