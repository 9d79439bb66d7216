(* Given equations, actions, bases and variations, without xTensor. Run it in a fresh kernel. *)

VerificationTest[Needs["Invar`"], Null, TestID -> "loads without a message"]

(* "Rules" and "Keep" *)

VerificationTest[RiemannSimplify[{R[], F[a, -a], u[a] CD[-b]@u[-a]},
    "Rules" -> {R[-a, -b] -> lambda g[-a, -b], HoldPattern[F[p_, q_]] :> Module[{c}, g[p, q] u[c] u[-c]], u[a] u[-a] -> -1}],
  {4 lambda, -4, 0}, TestID -> "rules with and without patterns"]

VerificationTest[RiemannSimplify[f[R[]], "Rules" -> {f[x_] -> x^2, R[] -> R[] + 1}], f[R[]], {RiemannSimplify::setting},
  TestID -> "a rule that would not end"]

VerificationTest[RiemannVariation[P[X], g[-a, -b], "Keep" -> {X -> -CD[c]@phi[] CD[-c]@phi[]/2}],
  P[X[]] g[a, b]/2 + P'[X[]] CD[a]@phi[] CD[b]@phi[]/2, TestID -> "a name is kept"]

(* "Given" *)

VerificationTest[RiemannSimplify[{R[], CD[a]@R[-a, -b, -c, -d]}, "Given" -> R[-a, -b] == lambda g[-a, -b]], {4 lambda, 0},
  TestID -> "an equation and its derivatives"]

VerificationTest[InvSimplify[RInv[2, 1], "Given" -> {RicciCD[a, b] == 0.5 g[a, b]}], 1, TestID -> "an equation has heads and decimals of its own"]

VerificationTest[RiemannSimplify[R[a, -a] + CD[a]@CD[-a]@phi[], "Given" -> R == 0 && CD[a]@CD[-a]@phi[] == m^2 phi[]], m^2 phi[],
  {RiemannSimplify::bare}, TestID -> "a name means the same in an equation as in the input"]

VerificationTest[RiemannSimplify[R[] - x Hold[1 + 1], "Given" -> R[] == x Hold[1 + 1]], 0, TestID -> "and so does held code"]

VerificationTest[RiemannSimplify[R[], "Given" -> {x == x}], R[], TestID -> "an equation that is True says nothing"]

VerificationTest[{RiemannSimplify[R[], "Given" -> {1 == 0}], RiemannSimplify[R[], "Given" -> {R[] -> 0}],
    InvSimplify[R[], "Given" -> phi[] == 1], InvSimplify[R[], 1, "Given" -> R[] == 0]},
  Table[R[], {4}], {RiemannSimplify::false, RiemannSimplify::value, InvSimplify::setting, InvSimplify::setting},
  TestID -> "equations that cannot be used"]

VerificationTest[RiemannSimplify[R[a, b, c, d] v[-d], "Given" -> CD[-a]@v[-b] == 0], 0, TestID -> "a consequence is drawn"]

VerificationTest[RiemannSimplify[u[a] CD[b]@u[-a] + Y[a, b, c] u[-a] w[-c] + Y[b, c, a] u[-a] w[-c] + Y[c, a, b] u[-a] w[-c],
    "Given" -> u[a] u[-a] == -1, "Tensors" -> {Y -> "Young[2,1]"}], 0, TestID -> "a unit vector and a Young tableau"]

VerificationTest[RiemannSimplify[CD[b]@v[a], "Given" -> CD[-a]@phi[] == (1 + lambda) v[-a]]; Names["System`a"], {},
  {RiemannSimplify::consequence}, TestID -> "a consequence that is not applied"]

(* "Modulo" *)

VerificationTest[RiemannSimplify[R[] CD[a]@CD[-a]@R[] + CD[a]@R[] CD[-a]@R[], "Modulo" -> "Divergences"], 0, TestID -> "a divergence"]

VerificationTest[InvSimplify[EulerInvariant[2], "Modulo" -> #] & /@ {None, "Divergences", "Topological"},
  Append[Table[RInv[1, 1]^2 - 4 RInv[2, 1] + RInv[2, 2], {2}], 0], TestID -> "a topological term"]

VerificationTest[RiemannSimplify[V[phi[]] CD[a]@CD[-a]@phi[], "Modulo" -> "Divergences"],
  -V'[phi[]] Scalar[CD[a]@phi[] CD[-a]@phi[]], {RiemannSimplify::coupling}, TestID -> "a function of a field in an action"]

VerificationTest[{RiemannSimplify[R[a, b], "Modulo" -> "Divergences"], RiemannSimplify[x, "Modulo" -> 2]}, {R[a, b], x},
  {RiemannSimplify::index, RiemannSimplify::value}, TestID -> "only scalars are actions"]

(* "Shortest" and "Basis" *)

VerificationTest[With[{short = RiemannSimplify[R[a, b, c, d] R[-a, -b, -c, -d] - 2 R[a, b] R[-a, -b] + R[]^2/3, "Output" -> "Shortest"]},
    {MatchQ[short, _Scalar] && FreeQ[short, R], InvSimplify[short - W[a, b, c, d] W[-a, -b, -c, -d]]}],
  {True, 0}, TestID -> "the shortest form"]

VerificationTest[RiemannSimplify[EulerInvariant[2], "Basis" -> {r -> R[], ricci :> R[a, b] R[-a, -b], weyl -> W[a, b, c, d] W[-a, -b, -c, -d]}],
  weyl - 2 ricci + 2 r^2/3, TestID -> "a basis with names, and its products"]

VerificationTest[InvSimplify[RInv[2, 2], "Basis" -> R[p, q, r, s] R[-p, -r, -q, -s]], 2 Scalar[R[p, q, r, s] R[-p, -r, -q, -s]],
  TestID -> "a basis without names"]

VerificationTest[RiemannSimplify[R[]^2 + RInv[2, 1], "Basis" -> {x -> R[], y -> 2 R[]}], x^2 + Scalar[R[a, b] R[-a, -b]],
  {RiemannSimplify::dependent, RiemannSimplify::remainder}, TestID -> "a basis that is dependent and does not span"]

VerificationTest[RiemannSimplify[KretschmannCD[], "Vacuum" -> True, "Basis" -> {w1 -> CarminatiMcLenaghan["W1"]}], 8 Re[w1],
  TestID -> "the real part of a complex member"]

VerificationTest[RiemannSimplify[R[]/(x + y)^200 + R[]/(x + z + w + u)^201]; True, True, {RiemannSimplify::coefficient},
  TestID -> "fractions that are too large to combine"]

(* RiemannBasis *)

VerificationTest[{RiemannBasis[2], RiemannBasis[4, "Modulo" -> "Topological", "Output" -> "Inv"]},
  {{RicciScalarCD[]}, {RInv[1, 1]^2, RInv[2, 1]}}, TestID -> "scalars of an order"]

VerificationTest[Length /@ {RiemannBasis[6], RiemannBasis[6, "Dimension" -> n], RiemannBasis[6, "Level" -> "Commutation"],
    Block[{$InvSimplifyLevel = 2}, RiemannBasis[6]], RiemannBasis[6, "Dual" -> True, "Modulo" -> "Divergences"]},
  {15, 17, 17, 17, 3}, TestID -> "their numbers"]

VerificationTest[{RiemannBasis[2, "Free" -> {p, -q}], RiemannBasis[2, "Free" -> 2]},
  {{RicciScalarCD[] g[p, -q], RicciCD[p, -q]}, {RicciScalarCD[] g[-a, -b], RicciCD[-a, -b]}}, TestID -> "free indices"]

VerificationTest[Length[RiemannBasis[4, "Free" -> {-a, -b}, "Symmetry" -> #, "Dimension" -> n]] & /@ {None, Symmetric, "Antisymmetric"},
  {10, 10, 0}, TestID -> "with a symmetry"]

VerificationTest[{RiemannBasis[0, "With" -> {a[p], a[q], phi[]}],
    Length[RiemannBasis[2, "With" -> F[a, b]^2, "Tensors" -> {F -> "Closed"}, "Modulo" -> "Divergences"]]},
  {{phi[] Scalar[a[b] a[-b]]}, 4}, TestID -> "other factors"]

VerificationTest[RiemannBasis[4, "Given" -> R[a, b] == lambda g[a, b]], {Scalar[R[a, b, c, d] R[-a, -b, -c, -d]]},
  TestID -> "on an Einstein space"]

VerificationTest[{RiemannBasis[], RiemannBasis[-1], RiemannBasis[2, "Free" -> {1}], RiemannBasis[2, "Free" -> {a, -a}],
    RiemannBasis[2, "With" -> x], RiemannBasis[2, "Free" -> 10^9]},
  Table[$Failed, {6}],
  {RiemannBasis::args, RiemannBasis::value, RiemannBasis::value, RiemannBasis::index, RiemannBasis::setting, RiemannBasis::limit},
  TestID -> "bases that are refused"]

(* RiemannVariation *)

VerificationTest[{RiemannVariation[R[]], RiemannVariation[RInv[1, 1], g[p, q]]},
  {R[] g[a, b]/2 - R[a, b], RicciCD[-p, -q] - RicciScalarCD[] g[-p, -q]/2}, TestID -> "Einstein's equations"]

VerificationTest[RiemannVariation[{a, Sqrt[-Detg[]] R[]}, "Output" -> "Shortest"], {a g[b, c]/2, -EinsteinCD[b, c]},
  TestID -> "the default indices avoid the result's symbols"]

VerificationTest[RiemannVariation[-CD[a]@phi[] CD[-a]@phi[]/2 - V[phi[]] + 2^phi[], phi[]],
  Scalar[CD[-a]@CD[a]@phi[]] - V'[phi[]] + Log[2] 2^phi[], TestID -> "heads that the input lacks"]

VerificationTest[RiemannSimplify[RiemannVariation[f[R[]]] -
    (g[a, b] f[R[]]/2 - f'[R[]] R[a, b] + CD[a]@CD[b]@f'[R[]] - g[a, b] CD[c]@CD[-c]@f'[R[]])], 0, TestID -> "f(R)"]

VerificationTest[{RiemannVariation[EulerInvariant[2]], RiemannVariation[EulerInvariant[2], "Level" -> 2] === 0,
    RiemannVariation[R[]^2, "Given" -> R[a, b] == lambda g[a, b]], RiemannVariation[R[], g[-a, -b], "Basis" -> {G[a, b] -> EinsteinCD[a, b]}]},
  {0, False, 0, -G[a, b]}, TestID -> "the options of a variation"]

VerificationTest[RiemannVariation[R[], "Tensors" -> {eta -> "Metric"}], R[] eta[a, b]/2 - R[a, b], TestID -> "another name for the metric"]

VerificationTest[{RiemannVariation[], RiemannVariation[R[a, b]], RiemannVariation[R[], phi], RiemannVariation[PD[-a]@v[a]],
    RiemannVariation[Hold[R[]]], RiemannVariation[F[a, b] F[-a, -b], F[-a, -b], "Tensors" -> {F -> "Closed"}],
    Block[{g = 1, delta = 1}, RiemannVariation[R[]]]},
  Table[$Failed, {7}],
  {RiemannVariation::args, RiemannVariation::index, RiemannVariation::undefined, RiemannVariation::undefined,
   RiemannVariation::undefined, RiemannVariation::undefined, RiemannVariation::unnamed},
  TestID -> "variations that are refused"]

VerificationTest[
  With[{general = RiemannBasis[2, "Free" -> {a, b}, "Ansatz" -> k]},
    RiemannSimplify[general - k2 EinsteinCD[a, b] /. RiemannSolve[CD[-a][general] == 0, {k2, k1}]]],
  0, TestID -> "the conserved tensor of an ansatz"]

VerificationTest[{RiemannSolve[x R[] == R[]^2], RiemannSolve[x y R[] == R[]]}, {False, $Failed},
  {RiemannSolve::nosolution, RiemannSolve::undefined}, TestID -> "equations with no solution, or not linear"]
