"""The catalogues in `locale/`: finding the English texts, updating and compiling."""

from pressmech.paths import source_root
from pressmech.text import catalogue

__all__: list[str] = []


def prepare() -> None:
    """Compile a checkout's catalogues. A wheel's were compiled when it was built."""
    if source_root().name != "_source":
        from pressmech_kit.translation.compiler import compile_all

        compile_all(source_root() / "locale")
        catalogue.cache_clear()
