"""Cuts reading-math.woff2 from Latin Modern Math 1.959: the characters that a typeset formula can hold.

    pip install fonttools brotli && python subset.py latinmodern-math.otf
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

NAME = "Reading Math"
ASCII_AND_ITALICS = [*range(0x20, 0x7F), *range(0x1D434, 0x1D468)]
SYMBOLS = "\u00a0\u2061ℎ−⋅≤≥≠∞√⌊⌋⌈⌉ΓΦπφ𝜋𝜑𝟙"

font = TTFont(sys.argv[1], recalcTimestamp=False)
# `ssty` holds the sturdier shapes for exponents.
subsetter = subset.Subsetter(subset.Options(layout_features=["ssty"], hinting=False, desubroutinize=True))
subsetter.populate(unicodes=ASCII_AND_ITALICS, text=SYMBOLS)
subsetter.subset(font)

# The licence asks that a changed font take another name.
for record in font["name"].names:
    if record.nameID in (1, 3, 4, 6):
        record.string = NAME.replace(" ", "") if record.nameID == 6 else NAME
font["CFF "].cff.fontNames = [NAME.replace(" ", "")]
font.flavor = "woff2"
font.save(Path(__file__).with_name("reading-math.woff2"))
