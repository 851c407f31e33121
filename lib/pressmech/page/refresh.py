"""Run notebooks and store their outputs: `python -m pressmech.page.refresh FILE...`."""

import os
import re
import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbclient.util import run_sync

from pressmech.page.kernel import kernel_manager

__all__: list[str] = []


def refresh(path: Path) -> None:
    """Store each cell's outputs, and each `{eval}`'s value, which JupyterLab shows."""
    os.environ["PRESSMECH_STATIC"] = "1"
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook,
        record_timing=False,
        resources={"metadata": {"path": str(path.parent)}},
    )
    kernel_manager(client)
    with client.setup_kernel():
        for index, cell in enumerate(notebook.cells):
            cell.metadata.pop("user_expressions", None)
            if cell.cell_type == "code":
                client.execute_cell(
                    cell, index, execution_count=client.code_cells_executed + 1
                )
            elif expressions := re.findall(r"\{eval\}`([^`]+)`", cell.source):
                cell.metadata["user_expressions"] = _evaluate(client, expressions)
    nbformat.write(notebook, path)


def _evaluate(client: NotebookClient, expressions: list[str]) -> list[dict[str, Any]]:
    assert client.kc is not None
    asked = {text: text for text in expressions}
    reply = run_sync(client.kc.execute_interactive)(  # type: ignore[attr-defined]
        "", silent=True, user_expressions=asked
    )
    values = reply["content"]["user_expressions"]
    for text, value in values.items():
        if value["status"] != "ok":
            raise ValueError(
                f"{{eval}}`{text}` failed: {value['ename']}: {value['evalue']}"
            )
    return [{"expression": text, "result": value} for text, value in values.items()]


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(f"Running {name}", flush=True)
        try:
            refresh(Path(name))
        except (CellExecutionError, ValueError) as error:
            sys.exit(f"{name} was left as it was.\n{error}")
