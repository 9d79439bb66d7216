"""What the package asks of xAct, beyond what the shipped suites can show."""

SETUP = """
    Needs["xAct`xTensor`"]
    Needs["Invar`"]
    DefManifold[M, 4, {a, b}]; DefMetric[-1, g[-a, -b], CD]
"""


def check(kernel, code, messages=()):
    """`code` is an expression and then its value."""
    asked, expected = kernel.statements(code)
    assert kernel.verify(code, asked, expected, list(messages)) == []


def test_what_the_package_learns_from_xtensor(fresh_kernel):
    def session(kernel):
        kernel.run(SETUP)
        kernel.run("""
            DefTensor[h[LI[n], -a, b], M, Symmetric[{2, 3}]]; DefTensor[phi[], M, Master -> CD]
            DefTensor[rho[], M, WeightOfTensor -> 2 AIndex]
            DefInertHead[Perturbation]; DefScalarFunction[V]; DefConstantSymbol[m]
        """)
        code = """
            Invar`Private`glossary[{a, b$1, x, x$1, g, h, phi, rho, ChristoffelCD, Basis,
              Perturbation, PD, LieD, ParamD, V, Sin, m}]
            {"Indices" -> {a -> TangentM, b$1 -> TangentM},
             "Defined" -> {
               h -> {"Slots" -> {Labels, -TangentM, TangentM}, "Generators" -> {Cycles[{2, 3}]},
                 "Source" -> {}, "KillingVectorOf" -> {}, "OrthogonalTo" -> {}},
               phi -> {"Slots" -> {}, "Generators" -> {}, "Source" -> {g},
                 "KillingVectorOf" -> {}, "OrthogonalTo" -> {}}},
             "Inert" -> {g, rho, ChristoffelCD, Basis, Perturbation, PD, LieD, ParamD},
             "Functions" -> {V, Sin}, "Constants" -> {m}}
        """
        check(kernel, code)

    fresh_kernel(session)


def test_a_metric_that_the_accessors_reject_causes_no_message(fresh_kernel):
    """Spinors adds such a metric."""

    def session(kernel):
        kernel.run(f"{SETUP}\nAppendTo[$Metrics, spinMetric]")
        check(kernel, "RiemannSimplify[g[a, b] RicciCD[-a, -b]]\nRicciScalarCD[]")

    fresh_kernel(session)


def test_a_line_is_not_taken_for_the_first_metric(fresh_kernel):
    def session(kernel):
        kernel.run("""
            Needs["xAct`xTensor`"]
            Needs["Invar`"]
            DefManifold[Time, 1, {s, t}]; DefMetric[1, lapse[-s, -t], TD]
        """)
        check(kernel, "InvSimplify[RInv[2, 3]]\nRInv[2, 2]/2")

    fresh_kernel(session)


def test_xtras_loaded_after_the_metric_has_no_tensors_of_it(fresh_kernel):
    def session(kernel):
        kernel.run(f'{SETUP}\nDefTensor[SchoutenCD[-a, -b], M]\nNeeds["xAct`xTras`"]')
        code = """
            {Invar`RiemannSimplify[SchoutenCD[a, b]], Names["Global`*CCCD"]}
            {SchoutenCD[a, b], {}}
        """
        check(kernel, code, ["RiemannSimplify::names"])

    fresh_kernel(session)
