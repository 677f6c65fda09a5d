"""Copy the course to a folder of your own. Files that are already there are left alone."""

import argparse
from pathlib import Path

from .files.output import write_atomically
from .files.shipped import shipped_root


def copy_course(folder: Path) -> tuple[int, int]:
    """Copy the notebooks and data. Returns how many files were copied, and how many kept."""
    root, copied, kept = shipped_root(), 0, 0
    for pattern in ("notebooks/*.ipynb", "notebooks/experiments/*.ipynb", "data/*.*"):
        for source in root.glob(pattern):
            copy = folder / source.relative_to(root)
            if copy.exists() or copy.is_symlink():
                kept += 1
            else:
                write_atomically(copy, source.read_bytes())
                copied += 1
    return copied, kept


def main() -> None:
    """The command line."""
    parser = argparse.ArgumentParser(prog="python -m ptc", description=__doc__)
    parser.add_argument("folder", type=Path, help="gets notebooks/ and data/; made if need be")
    folder = parser.parse_args().folder.expanduser()
    try:
        copied, kept = copy_course(folder)
    except OSError as error:
        parser.error(f"cannot write to {folder}: {error.strerror}")
    print(
        f"Copied {copied} of {copied + kept} files" + "; the rest were already there" * bool(kept)
    )
    print(f'Start with: jupyter lab "{folder / "notebooks" / "00_start_here.ipynb"}"')


if __name__ == "__main__":
    main()
