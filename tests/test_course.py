"""The lessons' exercises and explorers. nbval checks their stored outputs."""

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


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_solutions_pass_their_checks_and_explorers_work_at_their_ends(path):
    notebook = nbformat.read(path, 4)
    exercises, explorers = tagged(notebook, "exercise"), tagged(notebook, "explorer")
    assert exercises and explorers
    for cell in exercises:
        folded = notebook.cells[notebook.cells.index(cell) + 1].source
        solution = re.fullmatch(r"<details>.*```python\n(.*)```\s*</details>", folded, re.DOTALL)
        cell.source = solution[1] + cell.source.splitlines()[-1]
    for cell in explorers:
        cell.source = TRY_THE_ENDS.format(explorer=cell.source)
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
