"""What the built book does in a browser."""

from sphinx.application import Sphinx

__all__: list[str] = []


def setup(app: Sphinx) -> None:
    """Called by the book's Sphinx extension, `pressmech_kit.page.sphinx`."""
