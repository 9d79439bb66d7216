"""One normal form for expressions in the Riemann tensor and other fields, in exact arithmetic.

>>> import riemann_invar as ri
>>> ri.simplify("R[a,b,c,d] R[-a,-c,-b,-d]")
Scalar[R[a,b,c,d] R[-a,-b,-c,-d]]/2

The functions are the subcommands of `invar`, and their keywords are its flags. They take text in
any of its notations, or an `Expression`. A `Geometry` holds keywords for many calls.
"""

import os as _os

from . import _commands, _native
from ._commands import *  # noqa: F403
from ._errors import InvarError, InvarWarning
from ._expression import Expression, _restore
from ._results import Basis, Solution

__version__ = _native.VERSION
__all__ = ["Basis", "Expression", "InvarError", "InvarWarning", "Solution"]
__all__ += _commands.__all__

# Pickles name the classes and this function by their places here.
for _it in (Basis, Expression, _commands.Geometry, InvarError, InvarWarning, Solution, _restore):
    _it.__module__ = __name__

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(
        before=_native.before_fork,
        after_in_parent=_native.after_fork_in_parent,
        after_in_child=_native.after_fork_in_child,
    )
