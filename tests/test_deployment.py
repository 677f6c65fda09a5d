import pandas as pd
import papermill
import pytest
from pytest import approx

import ptc
from ptc.course import small_network, triangle
from ptc.experiments import deployment
from ptc.experiments.site_settings import SiteSettings

from .notebooks import EXPERIMENTS, parameters

# The lessons' small network, whose answers are derived there.
SENSORS = "name,x,y,harvest\n=A1,1,2,24\n<b>,0,1,2\n$x^$,4,0,3\n"
TARGETS = "name,x,y\ngate,1,1\npond,3,1\nshed,1,0\n"


def plan(folder, **changes):
    (folder / "s.csv").write_text(SENSORS)
    (folder / "t.csv").write_text(TARGETS)
    given = {"sensors_file": "s.csv", "targets_file": "t.csv", "range_at_power": "2,16"}
    given |= {"frame": 2, "output_dir": "out"} | changes
    run = papermill.execute_notebook(EXPERIMENTS["plan_deployment"], None, given, cwd=folder)
    return [output for cell in run.cells for output in cell.get("outputs", ())]


def test_a_site_that_runs_and_then_one_that_cannot(tmp_path):
    outputs, out = plan(tmp_path), tmp_path / "out"
    assert outputs[0].text.startswith("YES") and "15.25" in outputs[0].text
    html = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    assert "&lt;b&gt;" in html and "<b>" not in html and "mathjax_ignore" in html
    schedule = pd.read_csv(out / "schedule.csv")
    assert list(schedule) == ["start", "duration", "sensor", "power", "range"]
    assert schedule.sensor.tolist() == ["<b>", "$x^$", "'=A1", "$x^$", "'=A1"]
    assert schedule.start.tolist() == approx([0, 0, 1, 1, 1.5])
    assert (schedule["range"] ** 2).tolist() == approx([2, 2, 4, 2, 5])
    assert pd.read_csv(out / "by_sensor.csv").battery.tolist() == approx([0.5, 2, 1.5])
    assert ptc.load_plan(out / "plan.json")[1].value == approx(15.25)

    outputs = plan(tmp_path, max_power=3, harvest=5)
    assert outputs[0].text.startswith("NO") and "pond, shed" in outputs[0].text
    assert pd.read_csv(out / "schedule.csv").empty
    words = (out / "verdict.txt").read_text()
    assert words == outputs[0].text
    assert "Caution: s.csv: the argument harvest replaces column harvest." in words


def test_the_verdict_on_too_little_harvest():
    net = small_network().with_harvest([12, 1, 1.5])  # lifetime 1.55 / 2
    text = " ".join(deployment.verdict(net, ptc.min_energy(net)).split())
    assert text.startswith("NO") and "1.291 times" in text and "sensors: S1, S2, S3" in text


def test_a_sensor_that_watches_for_free_is_in_the_schedule():
    net = ptc.Network.from_positions([(0, 0), (1, 0)], [(0, 0)], 1, k=1, redundancy=2)
    result = ptc.min_energy(net)
    assert deployment.schedule_table(net, result, 1).power.tolist() == [0, 1]
    assert "stand on a target" in deployment.verdict(net, result)


def test_the_verdict_when_time_runs_out():
    result = ptc.min_energy(triangle(), time_limit=1e-9)
    assert deployment.verdict(triangle(), result).startswith("UNDECIDED")


@pytest.mark.parametrize(
    "power, expected",
    [(25, "use 26, so variable power saves 41%"), (None, "could not run"), (1, "reach T2, T3")],
)
def test_the_saving(power, expected):
    net = small_network()
    assert expected in " ".join(deployment.saving(net, ptc.min_energy(net), power, 60).split())


def site(**changes):
    return SiteSettings.from_notebook(parameters("plan_deployment", **changes))


@pytest.mark.filterwarnings("ignore:.*replaces column")
def test_parameters_as_text():
    read = site(levels="30:0.2,60:2", redundancy="2", profile="0,1,0.5", sensor_columns="x=3,y=2")
    assert read.net.geometry.levels.tolist() == [[30, 0.2], [60, 2]]
    assert read.net.geometry.sensors[0].tolist() == [12, 8]
    assert (read.net.redundancy.min(), read.profile.tolist()) == (2, [0, 1, 0.5])
    assert len(site(profile=str(ptc.data_path("made_up_day.csv"))).profile) == 24


@pytest.mark.filterwarnings("ignore:.*replaces column")
@pytest.mark.parametrize(
    "name, value",
    [
        ("sensors_file", "s.csv"),
        ("levels", "1,2,3"),
        ("range_at_power", 60),
        ("frame", 0),
        ("profile", "0,0"),
        ("redundancy", 0),
        ("sensor_columns", "x"),
    ],
)
def test_a_bad_value_fails_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        site(**{name: value})


def test_an_input_is_never_overwritten(tmp_path):
    mine = tmp_path / "by_sensor.csv"
    with pytest.raises(ValueError, match="would overwrite"):
        site(sensors_file=mine, targets_file=mine, output_dir=tmp_path)
