"""Run a notebook in a kernel of its own."""

import os
import re
import textwrap
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from pressmech.errors import refusal

__all__: list[str] = []

SETTINGS = {
    "PRESSMECH_STATIC": "1",
    "PYTHONUTF8": "1",
    # A "python3" kernel that the user installed elsewhere must not run the pages.
    "JUPYTER_PREFER_ENV_PATH": "1",
    # Pages run side by side, one to a core.
    "OPENBLAS_NUM_THREADS": "1",
}


def kernel_manager(client: NotebookClient) -> Any:
    """Give `client` its manager. With the default one, every kernel prints a warning."""
    client.km = AsyncKernelManager(
        kernel_name="python3",
        transport_encryption="auto" if zmq.has("curve") else "disabled",
    )
    return client.km


def execute(notebook: NotebookNode, path: Path, **settings: str) -> None:
    """Fill in the outputs of `notebook`, run in the folder of `path`."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if not cells:
        return
    os.environ.update(SETTINGS)
    for cell in cells:
        cell.outputs = []
    client = NotebookClient(
        notebook,
        record_timing=False,
        startup_timeout=300,
        resources={"metadata": {"path": str(path.parent)}},
    )
    kernel_manager(client)
    try:
        client.execute(env=os.environ | settings, cleanup_kc=True)
    except CellExecutionError as error:
        cell, output = next(
            (c, x) for c in cells for x in c.outputs if x.output_type == "error"
        )
        place = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output.traceback))
        line = re.search(r"Cell In\[\d+\], line (\d+)", place)
        raise refusal(
            "page-failed",
            "{path} stopped at line {line} of this cell:\n\n{cell}\n\n{reason}",
            path=path,
            line=line[1] if line else "1",
            cell=textwrap.indent(cell.source, "    "),
            reason=f"{output.ename}: {output.evalue}",
        ) from error
