"""Numbers in text, with a language's own decimal mark and mark for thousands."""

import re
from functools import cache
from typing import NamedTuple

_CODE = r"""(?<!\w)(?:'[^'\n]*'|"[^"\n]*"|`[^`\n]*`)(?!\w)|\{[^{}]*\}"""  # or a template's field

_PART = r"[A-Z]*\.?\d+(?:\.\d+)*"
_PARTS_OF_BOOK = r"\b(?i:tables?|figures?|eqs?\.|equations?|chapters?|sections?|examples?|systems?|version) |§ ?"
REFERENCE = rf"(?:{_PARTS_OF_BOOK}){_PART}(?:(?:–|, | and | to ){_PART})*"
"""Table 5.2 keeps its point."""

_NUMBER = r"(?<![\w.,\\])(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d+)?(?![.,]?\d|\.[A-Za-z]|_)"
_NAME = r"[A-Za-z_][\w]*(?:[-.]\w+)+"  # as in RCP8.5, anjos2017-5.2 and a file's name
_PIECE = re.compile(rf"{_CODE}|{REFERENCE}|{_NAME}|(?P<number>{_NUMBER})(?P<comma>,(?= [-−+]?\d))?")


class Marks(NamedTuple):
    decimal: str
    thousands: str

    @classmethod
    @cache
    def of(cls, locale: str) -> "Marks":
        from babel import numbers

        return cls(numbers.get_decimal_symbol(locale), numbers.get_group_symbol(locale))

    def in_number(self, number: str) -> str:
        """It must be as English writes it: done twice, this would turn 1,250 back into 1.250."""
        return number.translate({ord("."): self.decimal, ord(","): self.thousands})

    def in_text(self, text: str) -> str:
        """For our own text only. In a user's, 3.10 may be a name."""
        has_decimals = self.decimal == "," and re.search(r"\d\.\d", text)

        def local(found: re.Match[str]) -> str:
            if not found["number"]:
                return found[0]
            between = ";" if has_decimals else ","  # 0,5; 2 and not 0,5, 2
            return self.in_number(found["number"]) + (between if found["comma"] else "")

        return _PIECE.sub(local, text)

    def in_formula(self, tex: str) -> str:
        """Braces keep TeX from putting a space after a comma."""
        decimal = "{,}" if self.decimal == "," else self.decimal
        thousands = "{,}" if self.thousands == "," else self.thousands

        def local(found: re.Match[str]) -> str:
            return found[0] if found["name"] else decimal if found[0] == "." else thousands

        return re.sub(r"(?P<name>_\{[\d.]+\})|(?<=\d)(?:\.|\{,\})(?=\d)", local, tex)
