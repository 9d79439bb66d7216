(* Given equations, actions, bases, variations and TeX beside xTensor.
   Run it in a fresh kernel, with xAct installed. *)

VerificationTest[Needs["xAct`xTensor`"], Null, TestID -> "xTensor loads"]

VerificationTest[Needs["Invar`"], Null, TestID -> "Invar loads without a message"]

VerificationTest[Head[RiemannSimplify[RInv[2, 1], "Basis" -> {R[x, y] R[-x, -y]}]], Invar`Private`Scalar,
  TestID -> "a basis of undeclared tensors is kept out of xTensor's Scalar"]

VerificationTest[
  $DefInfoQ = False;
  DefManifold[M, 4, {a, b, c, d, e, f, h, i}];
  DefMetric[-1, g[-a, -b], CD];
  DefTensor[F[-a, -b], M, Antisymmetric[{-a, -b}]];
  DefTensor[v[a], M];
  DefTensor[phi[], M];
  DefScalarFunction[V];
  DefConstantSymbol[lambda];
  Head[RiemannSimplify[RInv[2, 1], "Basis" -> {R[x, y] R[-x, -y]}]], Invar`Private`Scalar, TestID -> "also beside a metric"]

(* Identities *)

VerificationTest[RiemannSimplify[{
    WeylCD[-a, -c, -d, -e] WeylCD[-b, c, d, e] - g[-a, -b] WeylCD[-c, -d, -e, -f] WeylCD[c, d, e, f]/4,
    RiemannCD[-a, -c, -b, -d] F[a, b] F[c, d] - RiemannCD[-a, -b, -c, -d] F[a, b] F[c, d]/2,
    F[a, -b] F[b, -c] F[c, -d] F[d, -a] - Scalar[F[a, b] F[-a, -b]]^2/2 - Scalar[epsilong[a, b, c, d] F[-a, -b] F[-c, -d]]^2/16}],
  {0, 0, 0}, TestID -> "identities of products"]

VerificationTest[RiemannSimplify[CD[c]@CD[-c]@F[-a, -b] - RicciCD[-a, c] F[-c, -b] + RicciCD[-b, c] F[-c, -a] + RiemannCD[-a, -b, c, d] F[-c, -d],
    "Tensors" -> {F -> "Closed"}, "Given" -> CD[a]@F[-a, -b] == 0], 0, TestID -> "Maxwell's wave equation"]

VerificationTest[RiemannSimplify[CD[-a]@CD[-b]@v[-c] + RiemannCD[-b, -c, -a, d] v[-d], "Given" -> CD[-a]@v[-b] + CD[-b]@v[-a] == 0], 0,
  TestID -> "a Killing vector"]

VerificationTest[RiemannSimplify[F[a, b] F[-a, -b] - 2 CD[a]@v[b] (CD[-a]@v[-b] - CD[-b]@v[-a]),
    "Rules" -> HoldPattern[F[-a_Symbol, -b_Symbol]] :> Module[{}, CD[-a]@v[-b] - CD[-b]@v[-a]]], 0, TestID -> "a rule as MakeRule writes it"]

VerificationTest[RiemannSimplify[R[] + RicciScalarCD[], "Given" -> {R[-a, -b] == lambda g[-a, -b], CD[a]@g[-a, -b] == CD[a]@g[-a, -b]}], 8 lambda,
  TestID -> "the paper's names in an equation"]

VerificationTest[RiemannSimplify[RiemannCD[a, b, c, d] v[-d], "Given" -> CD[-a]@v[-b] == 0], 0, TestID -> "a consequence is drawn"]

VerificationTest[RiemannSimplify[CD[b]@v[a], "Given" -> CD[-a]@phi[] == (1 + lambda) v[-a]]; Names["System`a"], {},
  {RiemannSimplify::consequence}, TestID -> "a consequence that is not applied"]

VerificationTest[RiemannSimplify[CD[-e]@RiemannCD[-a, -b, -c, -d] CD[e]@RiemannCD[a, b, c, d], "Modulo" -> "Divergences", "Vacuum" -> True,
    "Basis" -> {cubic -> RiemannCD[a, b, c, d] RiemannCD[-c, -d, e, f] RiemannCD[-e, -f, -a, -b]}], 3 cubic, TestID -> "the cubic counterterm"]

VerificationTest[RiemannSimplify[Sqrt[-Detg[]] KretschmannCD[], "Modulo" -> "Topological"],
  4 Sqrt[-Detg[]] Scalar[RicciCD[a, b] RicciCD[-a, -b]] - Sqrt[-Detg[]] RicciScalarCD[]^2, TestID -> "the volume factor"]

VerificationTest[RiemannSimplify[R[a, b] - g[a, b] R[]/2, "Output" -> "Shortest"], EinsteinCD[a, b], TestID -> "the shortest form"]

(* Variations *)

VerificationTest[{RiemannVariation[RicciScalarCD[]], RiemannVariation[R[], g[c, d]], RiemannVariation[Sqrt[-Detg[]] lambda]},
  {g[a, b] RicciScalarCD[]/2 - RicciCD[a, b], RicciCD[-c, -d] - g[-c, -d] RicciScalarCD[]/2, lambda g[a, b]/2},
  TestID -> "Einstein's equations"]

VerificationTest[RiemannSimplify[RiemannVariation[RicciCD[-c, -d] RicciCD[c, d]] - (-2 RicciCD[c, d] RiemannCD[a, -c, b, -d] +
    g[a, b] RicciCD[-c, -d] RicciCD[c, d]/2 - CD[c]@CD[-c]@RicciCD[a, b] + CD[b]@CD[a]@RicciScalarCD[] - g[a, b] CD[c]@CD[-c]@RicciScalarCD[]/2)],
  0, TestID -> "a derivative that the input lacks"]

VerificationTest[RiemannSimplify[RiemannVariation[V[RicciScalarCD[]]] - (g[a, b] V[RicciScalarCD[]]/2 - V'[RicciScalarCD[]] RicciCD[a, b] +
    CD[a]@CD[b]@V'[RicciScalarCD[]] - g[a, b] CD[c]@CD[-c]@V'[RicciScalarCD[]])], 0, TestID -> "f(R)"]

VerificationTest[RiemannVariation[V[phi[]] + 2^phi[] + Sin[phi[]], phi[]], V'[phi[]] + Log[2] 2^phi[] + Cos[phi[]],
  TestID -> "functions that the input lacks"]

VerificationTest[RiemannSimplify[{RiemannVariation[v[a] v[-a]] - v[a] v[b] - g[a, b] v[c] v[-c]/2,
    RiemannVariation[-F[c, d] F[-c, -d]/4] - F[a, c] F[b, -c]/2 + g[a, b] F[c, d] F[-c, -d]/8}], {0, 0},
  TestID -> "a tensor is held fixed with its indices as declared"]

VerificationTest[Block[{$RicciSign = -1}, RiemannVariation[RicciScalarCD[], "Output" -> "Shortest"]], -EinsteinCD[a, b], TestID -> "$RicciSign"]

VerificationTest[{RiemannVariation[undefined[RicciScalarCD[]]], RiemannVariation[RicciScalarCD[], g[-x, -y]]}, {$Failed, $Failed},
  {RiemannVariation::undefined, RiemannVariation::index}, TestID -> "what xTensor does not know is refused"]

VerificationTest[RiemannVariation[Tetrag[a, b, c, d] F[-a, -b] F[-c, -d] - I epsilong[a, b, c, d] F[-a, -b] F[-c, -d]/2],
  2 F[a, c] F[b, -c] - g[a, b] Scalar[F[c, d] F[-c, -d]]/2, TestID -> "the tetrametric varies with the metric"]

VerificationTest[
  DefTensor[spin[], M, Master -> CD, Dagger -> Complex];
  {RiemannVariation[spin[]], RiemannVariation[Dagger[spin][]], RiemannVariation[spin[] phi[], phi[]]},
  {$Failed, $Failed, spin[]}, {RiemannVariation::undefined, RiemannVariation::undefined},
  TestID -> "nothing else that is derived from it is held fixed"]

(* Bases *)

VerificationTest[{RiemannBasis[2, "Free" -> {a, -b}], Length[RiemannBasis[1, "With" -> v[a] phi[], "Modulo" -> "Divergences"]],
    RiemannBasis[0, "With" -> F[a, b]^2, "Dual" -> True]},
  {{RicciScalarCD[] delta[-b, a], RicciCD[a, -b]}, 1, {Scalar[epsilong[a, b, c, d] F[-a, -b] F[-c, -d]]}},
  TestID -> "a basis has xTensor's heads and symmetries"]

VerificationTest[{RiemannBasis[2, "Free" -> {x}], RiemannBasis[2, "With" -> undefined[a]], RiemannBasis[2, F]}, Table[$Failed, {3}],
  {RiemannBasis::index, RiemannBasis::setting, RiemannBasis::metric}, TestID -> "and nothing else"]

(* TeXToRiemann *)

VerificationTest[TeXToRiemann["\\sqrt{-g} (R_{\\mu\\nu} R_{\\mu\\nu})^2 + \\lambda V(\\phi)"],
  Sqrt[-Detg[]] Scalar[RicciCD[-a, -b] RicciCD[a, b]]^2 + lambda V[phi[]], TestID -> "a text in the session's names and indices"]

VerificationTest[TeXToRiemann["R_{\\nu\\mu b c} v^c"], RiemannCD[-d, -a, -b, -c] v[c], {TeXToRiemann::reading, TeXToRiemann::renamed},
  TestID -> "free indices are renamed in the order of their names"]

VerificationTest[DefTensor[G[a, b], M]; TeXToRiemann["G^{ab}"], G[a, b], TestID -> "a defined tensor takes its letter from the curvature"]

VerificationTest[Head[First[TeXToRiemann["(T_{ab} T^{ab})^2"]]], Invar`Private`Scalar, TestID -> "an undefined one is kept out of xTensor's Scalar"]

VerificationTest[
  DefTensor[rho[], M, WeightOfTensor -> AIndex];
  DefTensor[mode[LI[l], -a, -LI[m]], M];
  DefParameter[tau];
  TeXToRiemann["\\tau \\rho \\mathit{mode}^{(1,2)}_b"], tau rho[] mode[LI[1], -b, -LI[2]], TestID -> "a tensor gets the slots that it was defined with"]

VerificationTest[DefConstantSymbol[chi]; DefConstantSymbol[W]; TeXToRiemann["\\chi W W_{abcd}"], chi W WeylCD[-a, -b, -c, -d],
  TestID -> "a constant is no field, and leaves its letter to the curvature"]

VerificationTest[Quiet[TeXToRiemann /@ {"\\phi_a", "F^2", "F_a", "\\rho^a v_a", "v^{(1)}_a", "\\mathit{mode}_a"}, {TeXToRiemann::slots, TeXToRiemann::reading}],
  Table[$Failed, {6}], TestID -> "or the text is refused"]

(* Two metrics *)

VerificationTest[
  DefManifold[P, 3, {p, q, r}];
  DefMetric[1, gamma[-p, -q], nabla];
  both = RicciScalarCD[] + RicciScalarnabla[];
  {RiemannSimplify[both, "Given" -> Riccinabla[p, q] == lambda gamma[p, q]],
    RiemannSimplify[both, "Given" -> {RicciScalarnabla[] == 1, RicciScalarCD[] == 2}],
    RiemannSimplify[RicciScalarCD[], "Given" -> RicciScalarnabla[] == 0]},
  {RicciScalarCD[] + 3 lambda, 3, RicciScalarCD[]}, TestID -> "an equation applies to its own metric"]

VerificationTest[{RiemannSimplify[both, "Given" -> both == 0], RiemannSimplify[both, "Modulo" -> "Divergences"],
    InvSimplify[RicciScalarCD[], "Basis" -> {RicciScalarnabla[]}], RiemannVariation[both]},
  {both, both, RicciScalarCD[], $Failed}, {RiemannSimplify::setting, RiemannSimplify::setting, InvSimplify::setting, RiemannVariation::setting},
  TestID -> "an equation, an action and a basis have one metric"]

VerificationTest[
  boxes = {CD[-a]@CD[a]@RicciScalarCD[], nabla[-p]@nabla[p]@RicciScalarnabla[]};
  RiemannSimplify[Total[boxes], 4, True, gamma, "Modulo" -> "Divergences"], First[boxes], {RiemannSimplify::foreign, RiemannSimplify::coupling},
  TestID -> "which an argument may name"]

VerificationTest[{RiemannVariation[RicciScalarnabla[]], RiemannVariation[phi[], gamma[-q, -r]], RiemannBasis[2, gamma],
    Last[RiemannBasis[2, "Free" -> {-p, -r}]], Length[RiemannBasis[4, gamma]]},
  {gamma[p, q] RicciScalarnabla[]/2 - Riccinabla[p, q], phi[] gamma[q, r]/2, {RicciScalarnabla[]}, Riccinabla[-p, -r], 3},
  TestID -> "the Lagrangian, the field or the indices choose the metric"]

VerificationTest[{RiemannBasis[2, gamma, "Free" -> {a}], RiemannBasis[2, gamma, "Dimension" -> 4]}, {$Failed, {RicciScalarnabla[]}},
  {RiemannBasis::index, RiemannBasis::ignored}, TestID -> "and must agree with it"]

VerificationTest[TeXToRiemann["\\gamma^{pq} \\nabla_p R_{qr}", gamma], gamma[p, q] nabla[-p]@Riccinabla[-q, -r], TestID -> "a text for the second metric"]

VerificationTest[TeXToRiemann["v^p v_p", gamma], $Failed, {TeXToRiemann::slots}, TestID -> "which has no tensor of the first"]
