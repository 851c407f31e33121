"""The knife's inertia torque, which a balance over a whole cut cannot see."""

import numpy as np

from pressmech.machines.knife_drive import GRAVITY, KnifeDrive


def test_torque_is_the_slope_of_the_knifes_energy():
    drive = KnifeDrive(
        slots=5, crank_mm=40, rod_mm=170, cycles_per_minute=45, knife_mass_kg=30
    )

    def energy(angle):
        travel, speed, _ = drive.knife(angle).scaled(1 / 1000)
        return 30 * ((speed * 1.5 * np.pi) ** 2 / 2 - GRAVITY * travel)

    angle = np.linspace(0.1, 1.8, 18)
    slope = (energy(angle + 1e-6) - energy(angle - 1e-6)) / 2e-6
    np.testing.assert_allclose(drive.torque(angle), slope, rtol=1e-6)
