"""Find the `templates` and `xsd` folders, in a wheel and in an editable install alike."""

from __future__ import annotations

import os
from typing import Literal

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def shipped_folder(name: Literal["templates", "xsd"]) -> str:
    in_wheel = os.path.join(_PACKAGE, name)
    return in_wheel if os.path.isdir(in_wheel) else os.path.join(os.path.dirname(_PACKAGE), name)
