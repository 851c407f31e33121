"""What a designer should know about a swing gripper that can still be computed."""

import math
from types import SimpleNamespace

from pressmech import laws
from pressmech.text import Message, phrase

# By id. The fields are the machine's keys and results.
WARNINGS = {
    "gripper-transfer-angle": phrase(
        "The transfer angle, {transfer_angle_deg:g}°, is above the paper's 45°."
    ),
    "gripper-radius-ratio": phrase(
        "The radius ratio, {radius_ratio:g}, is outside the paper's range of 0.75 to 1.25."
    ),
    "gripper-run-up-law": phrase(
        "The run-up law, {run_up_law}, starts and ends with a step in acceleration. The "
        "paper takes this law from its Table 1."
    ),
    "gripper-run-out-law": phrase(
        "The run-out law, {run_out_law}, lets the acceleration fall to zero as the arm "
        "turns back. The paper takes this law from its Table 2."
    ),
    "gripper-short-dwell": phrase(
        "The dwell, {dwell_deg:.2f}°, is below the 25° to 80° that the paper cites."
    ),
    "gripper-not-settled": phrase(
        "The dwell, {dwell_deg:.2f}°, is shorter than the {least_dwell_deg:.2f}° in which "
        "an arm of {natural_frequency_hz:g} Hz settles and closes its grippers at "
        "{sheets_per_hour:g} sheets an hour. Check natural_frequency_hz and "
        "sheets_per_hour against your machine."
    ),
    "gripper-acceleration": phrase(
        "The grippers accelerate at {peak_acceleration_m_s2:.0f} m/s², over 50 times "
        "gravity. Lower sheets_per_hour, or raise transfer_angle_deg."
    ),
    "gripper-pressure-angle": phrase(
        "The cam's pressure angle reaches {max_pressure_angle_deg:.2f}°, above 45°. Raise "
        "cam_base_radius_mm, or leave sector_ratio and cam_centres_mm out."
    ),
    "gripper-sector-ratio": phrase(
        "The gear sector multiplies every error of the cam by {sector_ratio:g}. A larger "
        "cam_base_radius_mm or a shorter rocker_mm allows a lower ratio."
    ),
    "gripper-cam-hits-pivot": phrase("The cam sweeps over the rocker's pivot. Lengthen rocker_mm."),
    "gripper-cam-hits-arm": phrase(
        "The cam sweeps over the arm's shaft. Lower cam_base_radius_mm."
    ),
    "gripper-roller-hits-pivot": phrase(
        "The roller covers the rocker's pivot. Make roller_radius_mm less than rocker_mm."
    ),
    "gripper-small-cam": phrase(
        "The cam is too small for so large a roller. Raise cam_base_radius_mm."
    ),
    "gripper-bore": phrase(
        "A bore of {cam_bore_mm:g} mm leaves too little metal. Raise cam_base_radius_mm."
    ),
    "gripper-loads-missing": phrase(
        "The roller's load needs both arm_inertia_kg_m2 and spring_preload_n."
    ),
    "gripper-roller-jumps": phrase(
        "The roller leaves the cam above {jump_sheets_per_hour:.0f} sheets an hour. Lower "
        "sheets_per_hour, or raise spring_preload_n well above {least_preload_n:.0f}."
    ),
}


def advice(values: dict[str, float], sweep: float) -> list[str]:
    """The warnings for these keys and results. `sweep` is the cam's greatest radius."""
    m = SimpleNamespace(**values)
    applies = {
        "transfer-angle": m.transfer_angle_deg > 45,
        "radius-ratio": not 0.75 <= m.radius_ratio <= 1.25,
        "run-up-law": laws.get(m.run_up_law).table == 2,
        "run-out-law": laws.get(m.run_out_law).table != 2,
        "short-dwell": m.dwell_deg < 25,
        "not-settled": m.dwell_deg < m.least_dwell_deg,
        "acceleration": m.peak_acceleration_m_s2 > 500,
        "pressure-angle": m.max_pressure_angle_deg > 45,
        "sector-ratio": m.sector_ratio > 6,
        "cam-hits-pivot": sweep >= m.cam_centres_mm,
        "cam-hits-arm": sweep >= m.arm_radius_mm * (1 + 1 / m.radius_ratio),
        "roller-hits-pivot": m.roller_radius_mm >= m.rocker_mm,
        "small-cam": m.cam_base_radius_mm < m.roller_radius_mm,
        "bore": (m.cam_bore_mm or 0) >= 1.25 * m.cam_base_radius_mm,
        "loads-missing": bool(m.arm_inertia_kg_m2) != bool(m.spring_preload_n),
        "roller-jumps": values.get("least_roller_load_n", 0) < 0,
    }
    if applies["roller-jumps"]:  # rounded to the safe side, since the user may copy them
        speed, preload = math.floor(m.jump_sheets_per_hour), math.ceil(m.least_preload_n)
        values = values | {"jump_sheets_per_hour": speed, "least_preload_n": preload}
    found = (f"gripper-{name}" for name in applies if applies[name])
    return [Message(name, WARNINGS[name], **values) for name in found]
