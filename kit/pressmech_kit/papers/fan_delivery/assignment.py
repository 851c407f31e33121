"""An assignment on the fan: the first pitch from the four-bar, and the chain for it."""

from collections.abc import Sequence
from math import acos, atan2, cos, degrees, hypot, pi, radians, sin, sqrt

from pressmech.machines.fan_delivery import FanDelivery
from pressmech_kit.course.problem import Problem, Step

__all__: list[str] = []

CHOICES: dict[str, Sequence[float]] = {
    "blades": (10, 12, 14, 16),
    "root_radius_mm": (115, 120, 125, 130),
    "root_angle_deg": (38, 40, 42, 44),
    "arc_a_radius_mm": (100, 110, 120, 130),
    "stop_offset_mm": (40, 45, 50, 55),
    "stop_join_mm": (170, 180, 190),
    "stop_radius_mm": (240, 260, 280, 300),
    # The answers do not depend on these, so that varying them would make no new problem.
    "arc_a_length_mm": (80,),
    "arc_b_radius_mm": (170,),
    "arc_b_length_mm": (70,),
    "straight_length_mm": (90,),
    "stop_convex": (False,),
    "copies_per_hour": (30000,),
}


def suitable(machine: FanDelivery) -> bool:
    """True if the first pitch lies within one four-bar, and a chain is worth fitting."""
    if machine.stop_convex or machine.sections()["ad"][1] <= machine.step:
        return False
    first, last = machine.pitch([machine.step, machine.leaving_angle])
    return bool(30 <= first <= 70 and last >= 1.1 * first)


def problem(machine: FanDelivery) -> Problem:
    """Find l₀ by the paper's formula for α, and size the chain's sprocket."""
    blades, rate = machine.blades, machine.copies_per_hour
    rho, gamma = machine.root_radius_mm, radians(machine.root_angle_deg)
    r1, r3 = machine.arc_a_radius_mm, machine.stop_radius_mm
    c, join = machine.stop_offset_mm, machine.stop_join_mm

    r = sqrt(rho**2 + r1**2 - 2 * rho * r1 * sin(gamma))
    frame, beta = hypot(join, c + r3), atan2(c + r3, join)
    root = acos((rho**2 + frame**2 - r3**2) / (2 * rho * frame))
    x0 = rho * cos(root - beta)
    behind = acos((rho**2 + r**2 - r1**2) / (2 * rho * r))
    theta = root - behind + machine.step
    l1, l2, l3 = frame / r, r1 / r, r3 / r
    diagonal = sqrt(l1**2 + 1 - 2 * l1 * cos(theta))
    psi = atan2(sin(theta), cos(theta) - l1) % (2 * pi)
    delta = acos((l3**2 - l2**2 + diagonal**2) / (2 * l3 * diagonal))
    alpha = psi - delta + pi - beta
    pitch = join - r3 * cos(alpha) - x0

    def deg(angle: float) -> str:
        return f"{degrees(angle):.3f}°".replace("-", "−")

    steps = (
        Step(
            "crank_mm",
            "How long is the four-bar's crank, r = OO₁?",
            f"r = √(ρ₀² + R₁² − 2ρ₀R₁ sin γ₀) = √({rho:g}² + {r1:g}² − "
            f"2·{rho:g}·{r1:g}·sin {machine.root_angle_deg:g}°)",
            r,
            "mm",
        ),
        Step(
            "beta_deg",
            "What is the angle β from OO₃ to the x axis?",
            f"O₃ = (xⱼ, −c − R₃), so β = arctan(({c:g} + {r3:g})/{join:g}), and "
            f"OO₃ = {frame:.3f} mm",
            degrees(beta),
            "°",
        ),
        Step(
            "first_x_mm",
            "At φ = 0 the fold is at the blade's root. What is its x?",
            f"∠KOO₃ = arccos((ρ₀² + OO₃² − R₃²)/(2ρ₀·OO₃)) = {deg(root)}; "
            f"x = ρ₀ cos(∠KOO₃ − β) = {rho:g}·cos({deg(root - beta)})",
            x0,
            "mm",
        ),
        Step(
            "crank_angle_deg",
            "The fan turns through one blade's step τ. What is the crank's angle θ now, "
            "anticlockwise from OO₃?",
            f"At φ = 0, ∠KOO₁ = arccos((ρ₀² + r² − R₁²)/(2ρ₀r)) = {deg(behind)}; "
            f"θ = ∠KOO₃ − ∠KOO₁ + τ = {deg(root)} − {deg(behind)} + 360°/{blades}",
            degrees(theta),
            "°",
        ),
        Step(
            "alpha_deg",
            "What is α in that position? Give it between 0° and 360°.",
            f"λ₁ = {l1:.4f}, λ₂ = {l2:.4f}, λ₃ = {l3:.4f}, Δ = {diagonal:.4f}; "
            f"ψ = atan2(sin θ, cos θ − λ₁) = {deg(psi)}; "
            f"δ = arccos((λ₃² − λ₂² + Δ²)/(2λ₃Δ)) = {deg(delta)}; α = ψ − δ + 180° − β",
            degrees(alpha),
            "°",
        ),
        Step(
            "pitch_mm",
            "The next fold has just reached the stop. What is the pitch l₀?",
            f"l₀ = xⱼ − R₃ cos α − x(0) = {join:g} − {r3:g}·cos {deg(alpha)} − {x0:.3f}",
            pitch,
            "mm",
        ),
        Step(
            "sprocket_radius_mm",
            "A chain with lugs l₀ apart is driven from the fan's shaft, one lug to a "
            "blade. What pitch radius has its sprocket?",
            f"N·l₀/2π = {blades}·{pitch:.3f}/2π",
            blades * pitch / (2 * pi),
            "mm",
        ),
        Step(
            "stream_speed_m_s",
            "How fast does the chain run?",
            f"l₀·n/3600 = {pitch / 1000:.6f} m · {rate:g}/3600 s",
            pitch / 1000 * rate / 3600,
            "m/s",
        ),
    )
    return Problem(
        title="The pitch of a fan delivery",
        story=(
            "A fan turns anticlockwise about O, and a fixed stop strips the folded "
            "copies from its blades. The x axis runs down from O, and y to the right. "
            "The stop's straight part lies along y = −c. Its arc, of radius R₃, joins "
            "that part smoothly at x = xⱼ, and has its centre O₃ on the side away from O. "
            "A blade starts at radius ρ₀, at γ₀ clockwise from the outward radius, and "
            "bends clockwise on an arc of radius R₁ about O₁. Throughout this problem "
            "the fold K is where these two arcs cross. The fan's angle φ is 0 in the "
            "drawing, where the fold has just reached the stop."
        ),
        given=(
            "blades",
            "root_radius_mm",
            "root_angle_deg",
            "arc_a_radius_mm",
            "stop_offset_mm",
            "stop_join_mm",
            "stop_radius_mm",
            "copies_per_hour",
        ),
        steps=steps,
        hints=(
            "At the root, the angle between KO and KO₁ is 90° − γ₀.",
            "O₁ lies clockwise of OK, and O₃ does too. θ may be negative.",
            "α is the direction from K to O₃, anticlockwise from x. Use the chapter's "
            "corrected formula with σ = −1, and keep three decimals of a degree.",
        ),
    )
