"""A call for each path through each function. Every file here is loaded.

The contract, fuzz, fault and permission tests and the sample events all come from these.
"""

import importlib
import pkgutil

from contract.cases import CASES

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

# What must be turned on for every working call to work.
SWITCHES = dict(pair for name, each in CASES.items() if name == each.target for pair in each.parameters)
