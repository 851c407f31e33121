"""Live figures: a mechanism that moves in the page, with no kernel and no network.

You describe the mechanism in sympy, and its formulas are compiled to JavaScript::

    import sympy as sp
    from pressmech_kit.live import Live, polar
    from pressmech_kit.figures.style import BLUE, GREEN, ORANGE

    phi, r, l, e = sp.symbols("varphi r l e", real=True)
    x = r * sp.cos(phi) + sp.sqrt(l**2 - (r * sp.sin(phi) - e) ** 2)  # as derived

    live = Live(
        "The slider-crank.",
        caption="Shorten the rod, and watch the velocity lose its symmetry.",
        alt="A crank turns, and a rod drives a block to and fro along a guide.",
    )
    live.cycle(phi, "Crank angle φ", 0, 2 * sp.pi, value=sp.pi / 3)
    live.slider(r, "Crank r", (20, 80, 1), value=50, unit="mm")
    live.slider(l, "Rod l", (40, 240, 1), value=160, unit="mm")
    live.let(e, 10)  # a fixed dimension, or any expression
    live.require(l > r + e, "The rod must be longer than {least:.0f} mm.", least=r + e)
    live.warn(l < 2 * r, "So short a rod presses the block hard on its guide.")

    pin, block = polar(r, phi), (x, e)
    scene = live.scene((-r - 10, -r - 10), (r + l + 30, r + 10))
    scene.circle(0, r, dash="centre")
    scene.ground((l - r - 25, e - 10), (l + r + 25, e - 10))
    scene.body(block).box((-18, -10), (18, 10), GREEN)
    scene.link(0, pin, BLUE)
    scene.link(pin, block, ORANGE)
    scene.pivot(0)
    scene.pin(pin, block)
    scene.label(pin, "A", 0, 9)

    live.plot("Position x", "mm").curve(x, GREEN)
    live.plot("Velocity invariant x′", "mm").curve(x.diff(phi), GREEN)
    live.readout("Stroke", live.largest(x) - live.smallest(x), "mm")
    live.show()

**Symbols.** Declare each before it is used: by `cycle`, `slider` or `let`, or as the
variable of a `repeat`, `curve`, `root` or `largest`. Piecewise, floor, Mod, Min, Max,
Abs, sign, atan2 and the conditions &, | and ~ all compile.

**Angles** are radians in every expression. Where the unit is "°" the reader sees
degrees, and a slider's range and value are given in degrees.

**Points** are `(x, y)`, a sympy Matrix, or complex: `centre + polar(r, angle)`, and 0
for the origin. y is up. `xy(point)` splits one. Offsets and widths are pixels.

**Text** is plain, with `_{...}` for a subscript. Scene labels, `require` and `warn`
also fill `{name:.1f}` from keyword arguments. Pass each text through `tr`, which leaves
those fields alone. Known units and the decimal sign follow the language by themselves.

The parts, each with its own docstring:

Controls
    `cycle`, `slider`, `choice` (whose `.pick({option: expression})` follows the
    reader's choice), `switch` (which returns a condition).
Quantities
    `let(symbol, expression)` gives one of the chapter's symbols its meaning.
    `let("name", expression or point)` returns a short stand-in, computed once however
    often it is used, on which `.subs` and `.diff` work. Name every large expression:
    it keeps sympy quick and the page small. `at(expression, {phi: phi - tau})`
    substitutes through every `let`. `largest`, `smallest` and `root` search numerically.
Conditions
    `require` withholds the results and gives the reason; the first to fail is shown.
    With `draw=True` the failing design is still drawn. `warn` adds a note while its
    condition holds. Between them, `require` and `when` must cover every setting that
    has no finite value.
Scene
    `scene(lower_left, upper_right)`; call it again for a close-up beside the first.
    Groups, which nest: `body(origin, angle)`, `repeat(index, count)`, `when(condition)`.
    Shapes, later over earlier: `line`, `link`, `polygon`, `box`, `circle`, `arc`,
    `curve`, `gear`, `rack`, `pin`, `pivot`, `dot`, `ground`, `arrow`, `turn`,
    `dimension`, `label`, `part`. `mesh` sets a gear's teeth between its mate's.
Results
    `plot(...).curve(...)`, `phase`, `readout`.

**Showing.** `show()` gives the still, which is an image, and the script that sets it
moving. `show(compact=True)` leaves only a small picture and its play button.

**Links.** `page.html?slots=6&rod_mm=300#anchor` sets the first figure from that anchor
on that has one of the names. A control's name is its `key`, or else its symbol's name.
A choice takes an option, and a switch 1 or 0. The cycle's symbol holds the figure at
that place. Other controls return to their first values, and a bad value is reported.

**Holding the page to the core.** Pass `Live(..., machine=machine)`, and name what each
part stands for::

    live.cycle(phi, "Crank angle φ", 0, 2 * sp.pi, column="crank_deg")
    live.slider(r, "Crank r", key="crank_mm")  # range, value and unit from the key
    law = live.choice("law", "Motion law", key="run_up_law")
    live.readout("Stroke", stroke, key="stroke_mm")  # a key of summary()
    live.plot("Travel", "mm").curve(s, column="travel_mm")  # a column of curves()
    live.warn(l < 2 * r, "The rod is short.", id="knife-rod-leans")  # a warning's id

The browser tests then move the controls across their ranges. They compare each such
readout, curve and warning with `machine.replace(...)`, and expect `require` to stop the
figure exactly where the core raises DesignError. For a figure with no machine,
`live.values(r=30)` gives Python the numbers that the page would show.
"""

from pressmech_kit.live.figure import Live
from pressmech_kit.live.points import mesh, polar, xy
from pressmech_kit.live.scene import Scene

__all__ = ["Live", "Scene", "mesh", "polar", "xy"]
