"""A figure's file does not depend on the last digits of matplotlib's layout solver."""

import pytest

from pressmech import load
from pressmech.files import EXAMPLES
from pressmech_kit import papers
from pressmech_kit.figures import export


@pytest.mark.parametrize("kind", EXAMPLES)
def test_noise_in_the_layout_changes_no_byte(kind):
    def drawn(noise):
        figure = papers.part(kind, "drawings").plots(load(EXAMPLES[kind]))
        engine = figure.get_layout_engine()
        engine.set(**{pad: engine.get()[pad] + noise for pad in ("w_pad", "h_pad")})
        return export.svg(figure)

    assert len({drawn(noise) for noise in (0, 1e-13, -1e-13)}) == 1
