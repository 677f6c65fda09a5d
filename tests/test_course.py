"""The lessons' exercises, explorers and figures. nbval checks their stored outputs."""

import re

import nbformat
import pytest
from nbclient import NotebookClient

from ptc.course import check, explore

from .notebooks import LESSONS, tagged

TRY_THE_ENDS = """
import itertools
explorer, pictures = {explorer}, set()
sliders = list(explorer.sliders.values())
for ends in itertools.product(*[(0, len(slider.options) - 1) for slider in sliders]):
    for slider, end in zip(sliders, ends):
        slider.index = end
        assert not explorer.error.value, explorer.error.value
    pictures.add(bytes(explorer.picture.value))
assert len(pictures) > 1
"""

# What the prose says of a figure, since nbval does not look at images.
FIGURE_CLAIMS = {
    "01": ["shares.median().is_monotonic_decreasing"],
    "02": ["(np.nan_to_num(least, nan=99) >= tangent - 1e-6).all()"],
    "03": ["np.count_nonzero(history[-1]) <= 4"],
    "04": [
        "(history[-1] / net.harvest).max() < 0.1",
        "np.mean(shares[-1]) < np.mean(shares[0]) < 0.95",
        "ptc.greedy_lifetime(net, 0.01).value < ptc.greedy_lifetime(net, 0.05).value",
    ],
    "05": ["gaps[10].mean() < 5 and gaps[1.1].mean() > 10", "gaps[1.02].isna().mean() > 0.5"],
    "06": [
        "runs['floor'][-1][0] > 1.5 * runs['textbook'][-1][0]",
        "np.median(covers.sum(axis=1)) > 3 * ptc.min_energy(hundred).value",
        "ratios['Algorithm 1'].min() < 0.76 and ratios['Algorithm 2, tight'].max() > 1.5",
    ],
    "07": ["battery_for('Greensboro', 300) > 0.9 * battery_for('Greensboro', 110)"],
}


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_solutions_explorers_and_figures(path):
    notebook = nbformat.read(path, 4)
    exercises, explorers = tagged(notebook, "exercise"), tagged(notebook, "explorer")
    assert exercises and explorers
    for cell in exercises:
        folded = notebook.cells[notebook.cells.index(cell) + 1].source
        solution = re.fullmatch(r"<details>.*```python\n(.*)```\s*</details>", folded, re.DOTALL)
        cell.source = solution[1] + cell.source.splitlines()[-1]
    for cell in explorers:
        cell.source = TRY_THE_ENDS.format(explorer=cell.source)
    for claim in FIGURE_CLAIMS.get(path.name[:2], ()):
        notebook.cells.append(nbformat.v4.new_code_cell(f"assert {claim}"))
    NotebookClient(notebook).execute()
    assert all(cell.outputs[0].text.startswith("Correct") for cell in exercises)


@pytest.mark.parametrize(
    "answer, feedback",
    [
        (lambda powers, durations: None, "Not solved yet"),
        (lambda powers, durations: powers.sum(axis=0), "should give [1, 2.5].\nHint: Energy is"),
        (lambda powers, durations: powers.sum(), "one number for each sensor"),
        (lambda powers, durations: "text", "gave text"),
        (lambda powers, durations: powers[5], "raised IndexError"),
    ],
)
def test_a_check_says_what_is_wrong(answer, feedback, capsys):
    answer.__name__ = "energy_spent"
    check(answer)
    assert feedback in capsys.readouterr().out


def test_an_explorer_shows_its_errors():
    explorer = explore(lambda x=1: 1 / x, x=[0, 1])
    assert not explorer.error.value
    explorer.sliders["x"].value = 0
    assert "ZeroDivisionError" in explorer.error.value
