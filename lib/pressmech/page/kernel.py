"""Start a notebook's kernel with its messages encrypted, where the platform can."""

from typing import Any

import zmq
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

__all__: list[str] = []


def kernel_manager(client: NotebookClient) -> Any:
    """Give `client` its manager. With the default one, every kernel prints a warning."""
    client.km = AsyncKernelManager(
        kernel_name="python3",
        transport_encryption="auto" if zmq.has("curve") else "disabled",
    )
    return client.km
