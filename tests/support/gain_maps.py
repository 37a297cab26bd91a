"""Gain-map JPEGs, put together and taken apart by Ultra HDR's specification."""
import io
import struct

import numpy as np
from PIL import Image

from colours import srgb_to_linear
from pictures import XMP_LABEL, as_image, encoded, packet, tags_packet, with_segment

HDRGM = "http://ns.adobe.com/hdr-gain-map/1.0/"
ISO_LABEL = b"urn:iso:std:iso:ts:21496:-1\0"
RULE = {"GainMapMin": [-1, -0.5, 0], "GainMapMax": [3, 4, 5], "Gamma": [1, 2, 0.8],
        "OffsetSDR": [0.125] * 3, "OffsetHDR": [0.03125] * 3}


def as_xmp(rule):
    lists = "".join(f"<g:{name}><rdf:Seq>" + "".join(f"<rdf:li>{v}</rdf:li>" for v in values)
                    + f"</rdf:Seq></g:{name}>" for name, values in rule.items())
    return 0xe1, XMP_LABEL + packet(f'<rdf:Description xmlns:g="{HDRGM}" g:Version="1.0" '
                                    f'g:HDRCapacityMax="5">{lists}</rdf:Description>').encode()


def as_iso(rule):
    numbers = [0, 5] + [rule[name][c] for c in range(3) for name in RULE]
    return 0xe2, ISO_LABEL + bytes([0, 0, 0, 0, 0xc0]) + b"".join(
        struct.pack(">iI", round(number * 160), 160) for number in numbers)


def gain_jpeg(base, gains, segment, **options):
    first = encoded(as_image(base), "JPEG", quality=98, **options)
    return (with_segment(first, 0xe1, XMP_LABEL + tags_packet(HDRGM, Version="1.0").encode())
            + with_segment(encoded(as_image(gains), "JPEG", quality=98, subsampling=0), *segment))


def light_of(first, second, rule):
    """From the bytes of the two JPEGs."""
    base, gains = Image.open(io.BytesIO(first)), Image.open(io.BytesIO(second))
    share = np.dstack([np.asarray(band.convert("F").resize(base.size, Image.BILINEAR))
                       for band in gains.split()]) / 255
    low, high, gamma, before, after = (np.array(rule[name], float) for name in RULE)
    return np.maximum((srgb_to_linear(np.asarray(base) / 255) + before)
                      * 2 ** (low + (high - low) * share ** (1 / gamma)) - after, 0)
