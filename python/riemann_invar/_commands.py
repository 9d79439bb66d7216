"""Written by `tests/run bless` from src/engine/commands.rs and options.rs. Edit those."""

from __future__ import annotations

from . import _results
from ._caller import Caller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._caller import Operand, Progress, Value, Values
    from ._expression import Expression

__all__ = [
    "Geometry",
    "simplify",
    "read",
    "vary",
    "perturb",
    "conformal",
    "basis",
    "evaluate",
    "petrov",
    "metrics",
    "solve",
]


class Geometry(Caller):
    """Holds declarations and keywords, so that they are given once.

    >>> space = Geometry(dim=5, tensor={"F": "closed"})
    >>> space.simplify("g[a,-a] + F[a,-a]")
    5

    Each method is the function of that name, and is given the keywords that it takes. A keyword of
    the call replaces the one that is held, or adds to it if it may have several values.

    Args:
        declarations: A text of declarations, such as xTensor's `DefTensor[...]`.
    """

    def __init__(
        self,
        declarations: str | None = None,
        *,
        level: Value = None,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        rule: Values = None,
        keep: Values = None,
        basis: Values = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        field: Value = None,
        order: Value = None,
        linear: bool | None = None,
        perturbation: Values = None,
        factor: Value = None,
        weight: Values = None,
        case: Value = None,
        free: Value = None,
        symmetry: str | None = None,
        with_: Value = None,
        dual: bool | None = None,
        ansatz: Value = None,
        metric: Value = None,
        coordinates: Value = None,
        set: Values = None,
        at: Values = None,
        arrays: bool | None = None,
        name: Value = None,
        for_: Values = None,
        derivatives: Value = None,
        progress: Progress = None,
    ) -> None:
        self._hold(locals())

    def simplify(
        self,
        expr: Operand,
        level: Value = None,
        *,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        rule: Values = None,
        keep: Values = None,
        basis: Values = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> Expression:
        """Reduce expressions to their normal form.

        Args:
            expr: Text in any notation, an Expression, or a list of such.
            level: The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation
                (2), dimension (3) or signature (4) [default: signature].
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            output: Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors,
                labels, or in few terms. One of "ricci", "riemann", "weyl", "inv", "shortest".
            vacuum: Set the Ricci tensor to zero.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            given: An equation that holds everywhere, so that its derivatives do too. "LEFT ==
                RIGHT", a list of such, or a dict.
            modulo: Take a Lagrangian up to divergences, or up to topological densities too. One of
                "divergences", "topological".
            rule: Replace LEFT, at any heights, in traces and under derivatives, until none is left.
                "LEFT -> RIGHT", a list of such, or a dict.
            keep: A name for a scalar, which results keep. The input may use it, or assign it.
                "NAME[ = VALUE]", a list of such, or a dict.
            basis: Write results in these expressions, by their names, and in their products. Text,
                a path, a list, or a dict by their names.
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return self._run("simplify", locals(), "expr")

    def read(
        self,
        expr: Operand,
        *,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        level: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        rule: Values = None,
        keep: Values = None,
        basis: Values = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> Expression:
        """Give expressions as they were read, without reducing them.

        Args:
            expr: Text in any notation, an Expression, or a list of such.
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            level: The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation
                (2), dimension (3) or signature (4) [default: signature].
            output: Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors,
                labels, or in few terms. One of "ricci", "riemann", "weyl", "inv", "shortest".
            vacuum: Set the Ricci tensor to zero.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            given: An equation that holds everywhere, so that its derivatives do too. "LEFT ==
                RIGHT", a list of such, or a dict.
            modulo: Take a Lagrangian up to divergences, or up to topological densities too. One of
                "divergences", "topological".
            rule: Replace LEFT, at any heights, in traces and under derivatives, until none is left.
                "LEFT -> RIGHT", a list of such, or a dict.
            keep: A name for a scalar, which results keep. The input may use it, or assign it.
                "NAME[ = VALUE]", a list of such, or a dict.
            basis: Write results in these expressions, by their names, and in their products. Text,
                a path, a list, or a dict by their names.
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return self._run("read", locals(), "expr")

    def vary(
        self,
        lagrangian: Operand,
        field: Value = None,
        *,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        level: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        rule: Values = None,
        keep: Values = None,
        basis: Values = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> Expression:
        """Vary Lagrangians, and give the field equation of each.

        Args:
            lagrangian: Text in any notation, an Expression, or a list of such.
            field: The field to vary, with its indices [default: the metric, g[-a,-b]].
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            level: The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation
                (2), dimension (3) or signature (4) [default: signature].
            output: Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors,
                labels, or in few terms. One of "ricci", "riemann", "weyl", "inv", "shortest".
            vacuum: Set the Ricci tensor to zero.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            given: An equation that holds everywhere, so that its derivatives do too. "LEFT ==
                RIGHT", a list of such, or a dict.
            modulo: Take a Lagrangian up to divergences, or up to topological densities too. One of
                "divergences", "topological".
            rule: Replace LEFT, at any heights, in traces and under derivatives, until none is left.
                "LEFT -> RIGHT", a list of such, or a dict.
            keep: A name for a scalar, which results keep. The input may use it, or assign it.
                "NAME[ = VALUE]", a list of such, or a dict.
            basis: Write results in these expressions, by their names, and in their products. Text,
                a path, a list, or a dict by their names.
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return self._run("vary", locals(), "lagrangian")

    def perturb(
        self,
        expr: Operand,
        order: Value = None,
        *,
        linear: bool | None = None,
        perturbation: Values = None,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        level: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        rule: Values = None,
        keep: Values = None,
        basis: Values = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> Expression:
        """Perturb the metric, and give a derivative of each expression by the parameter.

        Args:
            expr: Text in any notation, an Expression, or a list of such.
            order: The number of derivatives by the parameter [default: 1].
            linear: Take the metric to be g + eps h exactly, so that h has no label.
            perturbation: Name the metric's perturbation, or let a field move too, as in
                'phi[]:dphi'. "[FIELD:]NAME", a list of such, or a dict.
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            level: The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation
                (2), dimension (3) or signature (4) [default: signature].
            output: Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors,
                labels, or in few terms. One of "ricci", "riemann", "weyl", "inv", "shortest".
            vacuum: Set the Ricci tensor to zero.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            given: An equation that holds everywhere, so that its derivatives do too. "LEFT ==
                RIGHT", a list of such, or a dict.
            modulo: Take a Lagrangian up to divergences, or up to topological densities too. One of
                "divergences", "topological".
            rule: Replace LEFT, at any heights, in traces and under derivatives, until none is left.
                "LEFT -> RIGHT", a list of such, or a dict.
            keep: A name for a scalar, which results keep. The input may use it, or assign it.
                "NAME[ = VALUE]", a list of such, or a dict.
            basis: Write results in these expressions, by their names, and in their products. Text,
                a path, a list, or a dict by their names.
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return self._run("perturb", locals(), "expr")

    def conformal(
        self,
        expr: Operand,
        factor: Value = None,
        *,
        weight: Values = None,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        level: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        rule: Values = None,
        keep: Values = None,
        basis: Values = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> Expression:
        """Give expressions at a conformally related metric.

        Args:
            expr: Text in any notation, an Expression, or a list of such.
            factor: The positive scalar whose square multiplies the metric [default: Omega[]].
            weight: Multiply a field by this power of the factor, as in phi:-1. "FIELD:WEIGHT", a
                list of such, or a dict.
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            level: The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation
                (2), dimension (3) or signature (4) [default: signature].
            output: Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors,
                labels, or in few terms. One of "ricci", "riemann", "weyl", "inv", "shortest".
            vacuum: Set the Ricci tensor to zero.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            given: An equation that holds everywhere, so that its derivatives do too. "LEFT ==
                RIGHT", a list of such, or a dict.
            modulo: Take a Lagrangian up to divergences, or up to topological densities too. One of
                "divergences", "topological".
            rule: Replace LEFT, at any heights, in traces and under derivatives, until none is left.
                "LEFT -> RIGHT", a list of such, or a dict.
            keep: A name for a scalar, which results keep. The input may use it, or assign it.
                "NAME[ = VALUE]", a list of such, or a dict.
            basis: Write results in these expressions, by their names, and in their products. Text,
                a path, a list, or a dict by their names.
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return self._run("conformal", locals(), "expr")

    def basis(
        self,
        *,
        order: Value = None,
        case: Value = None,
        free: Value = None,
        symmetry: str | None = None,
        with_: Value = None,
        dual: bool | None = None,
        ansatz: Value = None,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        level: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> _results.Basis | Any:
        """List the independent expressions of an order, or the invariants of a degree or case.

        Args:
            order: List every expression of this order: 2 for each curvature tensor, 1 for each
                derivative.
            case: A degree, such as 3, or the derivatives on each Riemann tensor, such as 0,0,2 or
                {4}. The result is in labels unless an output is asked for.
            free: With this many free indices, or those of a list such as {-a,b}.
            symmetry: That of the free indices. One of "symmetric", "antisymmetric".
            with_: With exactly these other factors, such as 'F[a,b]^2 phi[]'.
            dual: List the expressions that have one epsilon tensor.
            ansatz: Give the sum of the members, times the constants NAME1, NAME2, ....
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            level: The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation
                (2), dimension (3) or signature (4) [default: signature].
            output: Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors,
                labels, or in few terms. One of "ricci", "riemann", "weyl", "inv", "shortest".
            vacuum: Set the Ricci tensor to zero.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            given: An equation that holds everywhere, so that its derivatives do too. "LEFT ==
                RIGHT", a list of such, or a dict.
            modulo: Take a Lagrangian up to divergences, or up to topological densities too. One of
                "divergences", "topological".
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return _results.as_list(self._run("basis", locals(), None))

    def evaluate(
        self,
        expr: Operand,
        metric: Value = None,
        *,
        coordinates: Value = None,
        set: Values = None,
        at: Values = None,
        arrays: bool | None = None,
        tensor: Values = None,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> Expression:
        """Give the exact values of expressions on a metric.

        Args:
            expr: Text in any notation, an Expression, or a list of such.
            metric: A name such as kerr, a file, a line element or a matrix.
            coordinates: In their order, such as t,r,theta,phi [default: as the metric shows them].
            set: The value of a parameter, a function or a field: 'a = 0', 'f[r] = 1 - 2 m/r' or
                'A[-a] = {q/r,0,0,0}'. "EQUATION", a list of such, or a dict.
            at: A value that is put in after differentiating, such as 'r = 2 m'. "EQUATION", a list
                of such, or a dict.
            arrays: Write a tensor as an array of all its components.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return self._run("evaluate", locals(), "expr")

    def petrov(
        self,
        metric: Value = None,
        *,
        coordinates: Value = None,
        set: Values = None,
        at: Values = None,
        sign: Value = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> str:
        """Give the Petrov type of a metric.

        Args:
            metric: A name such as kerr, a file, a line element or a matrix.
            coordinates: In their order, such as t,r,theta,phi [default: as the metric shows them].
            set: The value of a parameter, a function or a field: 'a = 0', 'f[r] = 1 - 2 m/r' or
                'A[-a] = {q/r,0,0,0}'. "EQUATION", a list of such, or a dict.
            at: A value that is put in after differentiating, such as 'r = 2 m'. "EQUATION", a list
                of such, or a dict.
            sign: The sign of the metric's determinant [default: as declared, or -1].
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return _results.as_word(self._run("petrov", locals(), None))

    def metrics(
        self,
        name: Value = None,
        *,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> list[str] | Any:
        """List the metrics that have names, or give the line element of one.

        Args:
            name: The metric whose line element is wanted.
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return _results.as_names(self._run("metrics", locals(), None))

    def solve(
        self,
        equations: Operand,
        for_: Values = None,
        *,
        derivatives: Value = None,
        rule: Values = None,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        level: Value = None,
        output: str | None = None,
        vacuum: bool | None = None,
        tensor: Values = None,
        given: Values = None,
        modulo: str | None = None,
        input: str | None = None,
        role: Values = None,
        strict: bool | None = None,
        progress: Progress = None,
    ) -> _results.Solution | None:
        """Find the constants for which tensor equations hold.

        Args:
            equations: Text in any notation, an Expression, or a list of such.
            for_: The constants to solve for, such as c1,c2, or c for c1, c2, ... [default: all].
                There may be a list of them.
            derivatives: Ask that each expression that is no equation have at most N derivatives on
                any one field. Curvature has two on the metric.
            rule: Replace LEFT, at any heights, in traces and under derivatives, until none is left.
                "LEFT -> RIGHT", a list of such, or a dict.
            dim: The dimension. A symbol uses no identity of any one dimension [default: as
                declared, or 4].
            sign: The sign of the metric's determinant [default: as declared, or -1].
            riemann_sign: The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1].
            ricci_sign: The s in R_ac = s R_abc^b [default: as declared, or 1].
            level: The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation
                (2), dimension (3) or signature (4) [default: signature].
            output: Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors,
                labels, or in few terms. One of "ricci", "riemann", "weyl", "inv", "shortest".
            vacuum: Set the Ricci tensor to zero.
            tensor: Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed,
                riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric.
                "NAME:KIND", a list of such, or a dict.
            given: An equation that holds everywhere, so that its derivatives do too. "LEFT ==
                RIGHT", a list of such, or a dict.
            modulo: Take a Lagrangian up to divergences, or up to topological densities too. One of
                "divergences", "topological".
            input: The notation of the input; wolfram includes Maple's [default: recognised]. One of
                "wolfram", "latex", "cadabra", "plain".
            role: Declare a name as a constant, field, function or index. "NAME:ROLE", a list of
                such, or a dict.
            strict: Refuse an input whose reading is in doubt, in place of answering with a notice.
            progress: False hides the bar of long work. A function is given the task, the steps done
                and their total.
        """
        return _results.as_solution(self._run("solve", locals(), "equations"))


_USUAL = Geometry()
simplify = _USUAL.simplify
read = _USUAL.read
vary = _USUAL.vary
perturb = _USUAL.perturb
conformal = _USUAL.conformal
basis = _USUAL.basis
evaluate = _USUAL.evaluate
petrov = _USUAL.petrov
metrics = _USUAL.metrics
solve = _USUAL.solve
