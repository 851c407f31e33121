"""The drawing of a live figure: shapes whose every length and angle is an expression."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

from pressmech_kit.figures.style import GREY, INK
from pressmech_kit.live.colours import colour_name
from pressmech_kit.live.formulas import Program
from pressmech_kit.live.points import xy
from pressmech_kit.live.text import template

__all__: list[str] = []

Dash = Literal["solid", "dashed", "centre"]
# The colour's tint, the colour itself, the page's colour (a hole), see-through, or none.
Fill = Literal["tint", "solid", "page", "glass", "none"]


def _flat(*points: Any) -> list[Any]:
    return [part for point in points for part in xy(point)]


def look(colour: str, width: float, dash: str, fill: str) -> dict[str, Any]:
    if dash not in Dash.__args__ or fill not in Fill.__args__:  # type: ignore[attr-defined]
        raise ValueError(
            "dash is solid, dashed or centre, and fill is tint, solid, page, glass or none"
        )
    return {"look": [colour_name(colour), width, dash, fill]}


class Scene:
    """A frame of reference to draw in. `Live.scene` makes the first."""

    def __init__(self, program: Program, bound: tuple[Any, ...] = ()):
        self._program, self._bound = program, bound
        self.items: list[dict[str, Any]] = []

    def _add(self, shape: str, values: Iterable[Any], **facts: Any) -> None:
        at = self._program.compile(values, self._bound)
        self.items.append({"shape": shape, "at": at, **facts})

    def _group(self, shape: str, values: list[Any], *index: Any) -> "Scene":
        group = Scene(self._program, (*self._bound, *index))
        slots = {"slot": self._program.slot(*index)} if index else {}
        self._add(shape, values, items=group.items, **slots)
        return group

    def _text(self, text: str, values: dict[str, Any]) -> dict[str, Any]:
        return template(self._program, text, values, self._bound)

    def body(self, origin: Any = 0, angle: Any = 0, scale: Any = 1) -> "Scene":
        """A rigid body: what is drawn in it is turned by `angle` and moved to `origin`.

        Like every group, it takes its place in the drawing order when it is made.
        """
        return self._group("body", [*xy(origin), angle, scale])

    def repeat(self, index: Any, count: Any) -> "Scene":
        """What is drawn here is drawn for `index` = 0, 1, ... `count` − 1."""
        return self._group("repeat", [count], index)

    def when(self, condition: Any) -> "Scene":
        """What is drawn here shows only while `condition` holds."""
        return self._group("when", [condition])

    def line(
        self,
        points: Iterable[Any],
        colour: str = INK,
        width: float = 1.4,
        *,
        dash: Dash = "solid",
    ) -> None:
        self._add("line", _flat(*points), **look(colour, width, dash, "none"))

    def link(self, start: Any, end: Any, colour: str = INK, width: float = 5) -> None:
        self.line([start, end], colour, width)

    def polygon(
        self,
        points: Iterable[Any],
        colour: str = GREY,
        width: float = 1.4,
        *,
        fill: Fill = "tint",
        dash: Dash = "solid",
    ) -> None:
        self._add("polygon", _flat(*points), **look(colour, width, dash, fill))

    def box(self, corner: Any, opposite: Any, colour: str = GREY, **style: Any) -> None:
        """A rectangle, with a polygon's options."""
        left, low, right, high = _flat(corner, opposite)
        corners = [(left, low), (right, low), (right, high), (left, high)]
        self.polygon(corners, colour, **style)

    def circle(
        self,
        centre: Any,
        radius: Any,
        colour: str = GREY,
        width: float | None = None,
        *,
        fill: Fill | None = None,
        dash: Dash = "solid",
    ) -> None:
        """A disc; or, with a dash, a thin empty circle."""
        solid = dash == "solid"
        fill = fill or ("tint" if solid else "none")
        width = width if width is not None else 1.4 if solid else 0.9
        self._add("circle", [*xy(centre), radius], **look(colour, width, dash, fill))

    def arc(
        self,
        centre: Any,
        radius: Any,
        start: Any,
        end: Any,
        colour: str = INK,
        width: float = 1.4,
        *,
        dash: Dash = "solid",
        fill: Fill = "none",
    ) -> None:
        """An arc from one direction to another. With a fill it is a sector."""
        values = [*xy(centre), radius, start, end]
        self._add("arc", values, **look(colour, width, dash, fill))

    def curve(
        self,
        point: Any,
        over: Sequence[Any],
        colour: str = INK,
        width: float = 1.4,
        *,
        dash: Dash = "solid",
        fill: Fill = "none",
        samples: int = 90,
    ) -> None:
        """The path of `point` over (symbol, from, to). With a fill it is closed.

        The symbol may be the cycle's own, to trace the path of a moving point.
        """
        symbol, start, end = over
        self._add(
            "curve",
            [start, end],
            slot=self._program.slot(symbol),
            point=self._program.compile(xy(point), (*self._bound, symbol)),
            samples=samples,
            **look(colour, width, dash, fill),
        )

    def gear(
        self,
        centre: Any,
        radius: Any,
        teeth: Any,
        turn: Any,
        colour: str = GREY,
        *,
        internal: bool = False,
        sector: tuple[Any, Any] | None = None,
        fill: Fill = "tint",
    ) -> None:
        """A gear of pitch radius `radius`, with a tooth in the direction `turn`.

        `sector` keeps the teeth between two angles, measured from that tooth. Only a
        sector can have a fractional count of `teeth` to the full circle.
        """
        values = [*xy(centre), radius, teeth, turn, *(sector or ())]
        self._add("gear", values, internal=internal, **look(colour, 1, "solid", fill))

    def rack(
        self, start: Any, end: Any, module: Any, colour: str = GREY, *, tooth: Any = 0
    ) -> None:
        """A rack along its pitch line, with teeth on the left of the way from `start`.

        One tooth is centred at the distance `tooth` from `start`.
        """
        values = [*_flat(start, end), module, tooth]
        self._add("rack", values, **look(colour, 1, "solid", "tint"))

    def pin(self, *points: Any, colour: str = INK) -> None:
        self._add(
            "dots", _flat(*points), size=3.8, **look(colour, 1.5, "solid", "page")
        )

    def dot(self, point: Any, colour: str = INK, size: float = 3.5) -> None:
        self._add("dots", xy(point), size=size, **look(colour, 0, "solid", "solid"))

    def pivot(self, point: Any, towards: Any = -1.5707963268) -> None:
        """A pin on a fixed bracket, whose foot lies in the direction `towards`."""
        self._add("pivot", [*xy(point), towards])
        self.pin(point)

    def ground(self, start: Any, end: Any) -> None:
        """A fixed surface, hatched on the right of the way from `start` to `end`."""
        self._add("ground", _flat(start, end))

    def arrow(
        self, start: Any, end: Any, colour: str = INK, width: float = 1.6
    ) -> None:
        self._add("arrow", _flat(start, end), **look(colour, width, "solid", "none"))

    def turn(
        self, centre: Any, radius: Any, start: Any, end: Any, colour: str = INK
    ) -> None:
        """A curved arrow, for an angle or a sense of rotation."""
        values = [*xy(centre), radius, start, end]
        self._add("turn", values, **look(colour, 1.1, "solid", "none"))

    def dimension(
        self, start: Any, end: Any, text: str, offset: float = 0, /, **values: Any
    ) -> None:
        """A dimension line, `offset` pixels to the left of the way from `start` to `end`."""
        words = self._text(text, values)
        self._add("dimension", _flat(start, end), text=words, offset=offset)

    def label(
        self,
        point: Any,
        text: str,
        /,
        dx: Any = 0,
        dy: Any = 0,
        colour: str = INK,
        **values: Any,
    ) -> None:
        """Upright text, set off by (dx, dy) pixels and aligned away from the point."""
        style = look(colour, 0, "solid", "none")
        self._add("label", [*xy(point), dx, dy], text=self._text(text, values), **style)

    def part(self, point: Any, text: str, dx: Any, dy: Any, colour: str = INK) -> None:
        """A part's name, at the end of a leader (dx, dy) pixels long."""
        style = look(colour, 0, "solid", "none")
        self._add("part", [*xy(point), dx, dy], text=self._text(text, {}), **style)
