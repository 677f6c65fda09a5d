"""Export the lessons as HTML handouts and slides: python tools/handouts.py [FOLDER]"""

import copy
import re
import sys
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter, SlidesExporter

from ptc.files.output import write_atomically

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
SLIDE_STYLE = "<style>.reveal details {margin: 1em 0} .reveal img {max-height: 420px}</style>"


def for_reading(path: Path) -> nbformat.NotebookNode:
    """Without the explorers, which need a kernel, and with links to the exported pages."""
    notebook = nbformat.read(path, 4)
    notebook.cells = [c for c in notebook.cells if "explorer" not in c.metadata.get("tags", ())]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"(\]\([\w./]+)\.ipynb", r"\1.html", cell.source)
    return notebook


def as_slides(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """A slide for each passage of prose and the code that follows it; a column for each section."""
    notebook, shown_figure = copy.deepcopy(notebook), False
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"(\]\(\w+)\.html", r"\1.slides.html", cell.source)
            kind = "slide" if cell.source.startswith("#") else "subslide"
            kind = "-" if cell.source.startswith("<details") else kind
        else:
            has_figure = any("image/png" in output.get("data", ()) for output in cell.outputs)
            kind = "subslide" if has_figure or shown_figure else "-"
            shown_figure = has_figure
        shown_figure &= cell.cell_type == "code"
        cell.metadata["slideshow"] = {"slide_type": kind}
    return notebook


def export(folder: Path) -> None:
    """The experiments get a handout too, because the lessons link to them."""
    for path in [*NOTEBOOKS.glob("*.ipynb"), *NOTEBOOKS.glob("experiments/*.ipynb")]:
        notebook, page = for_reading(path), folder / path.relative_to(NOTEBOOKS)
        named = {"metadata": {"name": path.stem}}
        html, _ = HTMLExporter(
            exclude_input_prompt=True, exclude_output_prompt=True
        ).from_notebook_node(notebook, named)
        write_atomically(page.with_suffix(".html"), html.encode())
        if path.parent == NOTEBOOKS:
            exporter = SlidesExporter(
                reveal_scroll=True, exclude_input_prompt=True, exclude_output_prompt=True
            )
            html, _ = exporter.from_notebook_node(as_slides(notebook), named)
            html = html.replace("</head>", SLIDE_STYLE + "</head>", 1)
            write_atomically(page.with_suffix(".slides.html"), html.encode())


if __name__ == "__main__":
    destination = Path(sys.argv[1] if len(sys.argv) > 1 else "build/handouts")
    export(destination)
    print(
        f"Open {destination / '00_start_here.html'} or {destination / '00_start_here.slides.html'}"
    )
