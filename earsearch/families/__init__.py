"""The loaders of users' own families.

Families may also import ``classes``, ``structure``, ``named`` and ``nauty`` from here. What those
offer lives in `earsearch.properties`, and is loaded when it is first used.
"""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType

from earsearch.properties import MODULES


class _Alias(ModuleType):
    def __init__(self, name: str, homes: tuple[str, ...]) -> None:
        super().__init__(f"{__name__}.{name}")
        self._homes = homes
        sys.modules[self.__name__] = self

    def __getattr__(self, name: str) -> object:
        if name.startswith("__") and name != "__all__":
            raise AttributeError(name)
        modules = (import_module(f"earsearch.properties.{home}") for home in self._homes)
        offered = {key: value for module in modules for key, value in vars(module).items()}
        offered["__all__"] = [key for key in offered if not key.startswith("_")]
        vars(self).update({key: offered[key] for key in offered["__all__"]})
        if name not in offered:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return offered[name]


classes, structure = _Alias("classes", MODULES), _Alias("structure", MODULES)
named, nauty = _Alias("named", ("patterns",)), _Alias("nauty", ("nauty",))
