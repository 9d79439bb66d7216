"""Runs the example notebook. As a script, it also saves the results in it."""

from pathlib import Path

import nbclient
import nbformat

EXAMPLE = Path(__file__).parents[2] / "docs/examples/gauss_bonnet.ipynb"


def executed(notebook):
    return nbclient.NotebookClient(notebook, record_timing=False).execute()


if __name__ == "__main__":
    nbformat.write(executed(nbformat.read(EXAMPLE, as_version=4)), EXAMPLE)
