"""The colour of each trip, the same on the map and in the charts."""

# Okabe and Ito's colours for colour-blind readers, then Paul Tol's muted ones, without the yellows,
# the black and the darkest blue, which vanish on a light or a dark background.
_TRIP_COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#AA4499",
    "#999933",
    "#44AA99",
    "#CC6677",
)


def trip_colour(number: int) -> str:
    """The colour of a period's trip `number`, counted from 1. Colours repeat, so show the number too."""
    return _TRIP_COLOURS[(number - 1) % len(_TRIP_COLOURS)]


def text_colour_on(colour: str) -> str:
    """Black or white, whichever reads better on this hex colour."""
    red, green, blue = ((int(colour[at : at + 2], 16) / 255) ** 2.2 for at in (1, 3, 5))
    return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.23 else "#FFFFFF"
