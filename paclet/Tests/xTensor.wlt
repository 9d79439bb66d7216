(* Invar beside xTensor. Run it in a fresh kernel, with xAct installed. *)

VerificationTest[Needs["xAct`xTensor`"], Null, TestID -> "xTensor loads"]

VerificationTest[Needs["Invar`"], Null, TestID -> "Invar loads without a message"]

VerificationTest[
  listing := epsilon[a,b,c,d]*
      R[-a,-b,e,f]*R[-c,-e,-f,g]*R[-d,h,i,j]*R[-g,-i]*R[-h,-j]+
      1/8*(epsilon[a,b,c,d]*R[-a,-b,e,f]*R[-c,-d,-e,-f])*
      (R[g,h,i,j]*R[-g,-i]*R[-h,-j]);
  RiemannSimplify[listing],
  0, TestID -> "the paper's first listing, before any metric"]

VerificationTest[RiemannToInv[RiemannSimplify[R[a, b] R[-a, -b] R[c, d, e, f] R[-c, -d, -e, -f]]], RInv[2, 1] RInv[2, 2],
  TestID -> "undeclared tensors are kept out of xTensor's Scalar"]

VerificationTest[
  $DefInfoQ = False;
  DefManifold[M, 4, {a, b, c, d, e, f, h, i}];
  DefMetric[-1, g[-a, -b], CD];
  DefTensor[T[a, b], M];
  declared = IndicesOfVBundle[TangentM];
  RiemannSimplify[listing],
  0, TestID -> "and with a metric named g, which it uses as an index"]

VerificationTest[RiemannSimplify[R[a, b] R[-a, -b] + R[]], Scalar[RicciCD[a, b] RicciCD[-a, -b]] + RicciScalarCD[],
  TestID -> "the paper's names stand for the metric's tensors"]

VerificationTest[
  indicesIn[expr_] := Union[Flatten[Cases[expr, t : (head_Symbol?xTensorQ)[___] :> List @@ t, {0, Infinity}]] /. -x_ :> x];
  validQ[expr_, bundle_] := AllTrue[indicesIn[expr], AIndexQ[#, bundle] &];
  printed = {};
  Block[{Print = AppendTo[printed, #] &},
    Do [ If [ InvSimplify[ DualRInv[3,i] ] == DualRInv[3,i],
              Print[ DualRInv[3,i] -> InvToRiemann[ DualRInv[3,i] ] ]
            ],
         { i, MaxDualIndex[ 3 ] } ]];
  {validQ[printed, TangentM], RiemannToInv[Last /@ printed]},
  {True, {DualRInv[g][{0, 0, 0}, 2], DualRInv[g][{0, 0, 0}, 13]}},
  TestID -> "the second listing, whose loop variable is a declared index"]

VerificationTest[RiemannSimplify[RiemannCD[a, b, c, d] RiemannCD[-a, -c, -b, -d] + RiemannCD[a, b, -a, -b]^2],
  Scalar[RiemannCD[a, b, c, d] RiemannCD[-a, -b, -c, -d]]/2 + RicciScalarCD[]^2, TestID -> "terms are wrapped in Scalar"]

VerificationTest[InvSimplify[{Scalar[WeylCD[a, b, c, d] WeylCD[-a, -b, -c, -d]], g[a, b] EinsteinCD[-a, -b], KretschmannCD[]}],
  {RInv[g][{0, 0}, 2] - 2 RInv[g][{0, 0}, 1] + RInv[g][{0}, 1]^2/3, -RInv[g][{0}, 1], RInv[g][{0, 0}, 2]},
  TestID -> "labels name the metric"]

VerificationTest[{InvSimplify[RInv[2, 3]], Invs[4, 2], RInvs[g][4, 2]},
  {RInv[2, 2]/2, {RInv[2, 1], RInv[2, 2]}, {RInv[g][{0, 0}, 1], RInv[g][{0, 0}, 2]}}, TestID -> "unless they came without"]

VerificationTest[PermToInv[RPerm[g][{{0, 0}, 0}, -Cycles[{2, 3}, {4, 5}, {6, 7}]]], -RInv[g][{0, 0}, 1], TestID -> "xPerm's cycles"]

VerificationTest[InvSimplify[{Cycles[{1, 2}], RInv[2, 3]}], {Cycles[{1, 2}], RInv[2, 2]/2}, TestID -> "which stay xPerm's elsewhere"]

VerificationTest[Block[{$RicciSign = -1}, {RiemannToInv[RicciScalarCD[]], RiemannToInv[RiemannCD[a, b, -a, -b]]}],
  {-RInv[g][{0}, 1], RInv[g][{0}, 1]}, TestID -> "$RicciSign"]

VerificationTest[
  commutator := InvSimplify[RicciCD[b, c] (CD[a]@CD[-c]@RicciCD[-a, -b] - CD[-c]@CD[a]@RicciCD[-a, -b])];
  {commutator, Block[{$RiemannSign = -1}, commutator]},
  {-RInv[g][{0, 0, 0}, 1] - RInv[g][{0, 0, 0}, 2], RInv[g][{0, 0, 0}, 1] + RInv[g][{0, 0, 0}, 2]}, TestID -> "$RiemannSign"]

VerificationTest[RiemannSimplify[2 RInv[2, 3] T[a, b] RicciCD[-a, -b]],
  Scalar[RiemannCD[a, b, c, d] RiemannCD[-a, -b, -c, -d]] Scalar[RicciCD[a, b] T[-a, -b]], TestID -> "a scalar of another tensor"]

VerificationTest[RiemannSimplify[2 RInv[2, 3] PD[-a][T[a, b]]],
  Scalar[RiemannCD[c, d, e, f] RiemannCD[-c, -d, -e, -f]] PD[-a][T[a, b]], {RiemannSimplify::foreign},
  TestID -> "a partial derivative passes through, and dummies avoid its indices"]

VerificationTest[InvSimplify[2 R[t] C[k] RInv[2, 3]], R[t] C[k] RInv[2, 2], TestID -> "other uses of the paper's names are coefficients"]

VerificationTest[RiemannSimplify[RicciCD[a, b] RicciCD[a, -b]], RicciCD[a, b] RicciCD[a, -b], {RiemannSimplify::index},
  TestID -> "a dummy is once upper and once lower"]

VerificationTest[With[{undefined = RicciCD[a, b] CD[-a, -b][RicciScalarCD[]]}, RiemannSimplify[undefined] === undefined],
  True, {RiemannSimplify::foreign}, TestID -> "CD[-a,-b] means nothing without xTras"]

VerificationTest[InvSimplify[EulerInvariant[2], "Dimension" -> 3], 0, TestID -> "options apply to labels that name no metric"]

VerificationTest[InvSimplify[KretschmannCD[], "Dimension" -> 3], RInv[g][{0, 0}, 2], {InvSimplify::ignored},
  TestID -> "but never to a metric"]

(* A second manifold: other names, three indices, no automatic curvature relations *)

VerificationTest[
  DefManifold[P, 3, {p, q, r}];
  DefMetric[1, gamma[-p, -q], nabla, CurvatureRelations -> False];
  gaussBonnet[riemann_, ricci_, scalar_, {w_, x_, y_, z_}] :=
    scalar[]^2 - 4 Scalar[ricci[w, x] ricci[-w, -x]] + Scalar[riemann[w, x, y, z] riemann[-w, -x, -y, -z]];
  onM = gaussBonnet[RiemannCD, RicciCD, RicciScalarCD, {a, b, c, d}];
  onP = gaussBonnet[Riemannnabla, Riccinabla, RicciScalarnabla, {p, q, r, Unique[r]}];
  RiemannSimplify[onM + onP], onM, TestID -> "each metric has its own dimension, and neither is foreign"]

VerificationTest[RiemannSimplify[onM + onP + PD[-h][T[h, i]] PD[-i][RicciScalarCD[]]],
  onM + PD[-h][T[h, i]] PD[-i][RicciScalarCD[]], {RiemannSimplify::foreign}, TestID -> "unlike a partial derivative"]

VerificationTest[RiemannSimplify[onP + T[h, -h]], Scalar[T[a, -a]], TestID -> "a tensor of one metric beside curvature of another"]

VerificationTest[RiemannToInv[RicciScalarCD[] RicciScalarnabla[]], RInv[g][{0}, 1] RInv[gamma][{0}, 1], TestID -> "a product of two metrics"]

VerificationTest[RiemannToInv[RicciScalarnabla], RInv[gamma][{0}, 1], {RiemannToInv::bare}, TestID -> "a scalar curvature without its brackets"]

VerificationTest[RiemannSimplify[onP + RicciScalarCD[], 4, True, {gamma, g}], RicciScalarCD[], TestID -> "a list of metrics"]

VerificationTest[InvSimplify[RInv[g][{0, 0}, 3] + RInv[gamma][{0, 0}, 3], 2], RInv[g][{0, 0}, 2]/2 + RInv[gamma][{0, 0}, 2]/2,
  TestID -> "labels of two metrics"]

VerificationTest[RiemannSimplify[RInv[g][{0, 0}, 2] + RInv[gamma][{0, 0}, 1]],
  Scalar[RiemannCD[a, b, c, d] RiemannCD[-a, -b, -c, -d]] + Scalar[Riccinabla[p, q] Riccinabla[-p, -q]],
  TestID -> "heads that the input lacks stay with their own metric"]

VerificationTest[RiemannSimplify[RInv[g][{0, 0}, 3] + onP, 4, True, gamma], RInv[g][{0, 0}, 3], {RiemannSimplify::foreign},
  TestID -> "only the metric that is asked for"]

VerificationTest[With[{big = InvToRiemann[RInv[gamma][{0, 0, 0, 0, 0}, 204]]},
    {Head[big], validQ[big, TangentP], Length[indicesIn[big]], big === InvToRiemann[RInv[gamma][{0, 0, 0, 0, 0}, 204]], RiemannToInv[big]}],
  {Scalar, True, 10, True, RInv[gamma][{0, 0, 0, 0, 0}, 204]}, TestID -> "valid indices, the same each time, however few are declared"]

VerificationTest[{InvToRiemann[RInv[gamma][{0}, 1], False], RiemannToRicci[Riemannnabla[p, q, -p, r]]},
  {Scalar[Riemannnabla[p, q, -p, -q]], Riccinabla[q, r]}, TestID -> "curvature relations off"]

VerificationTest[RiemannSimplify[nabla[p]@nabla[q]@Riccinabla[-p, -q]], Scalar[nabla[-p]@nabla[p]@RicciScalarnabla[]]/2,
  TestID -> "the derivative is the metric's own"]

VerificationTest[SeedRandom[1]; With[{monomial = RandomRiemannMonomial[{0, 2}, gamma]}, {validQ[monomial, TangentP], FreeQ[monomial, nabla]}],
  {True, False}, TestID -> "a random monomial of a metric"]

VerificationTest[RiemannSimplify[x, 4, True, T], x, {RiemannSimplify::metric}, TestID -> "not a metric"]

VerificationTest[With[{dollar = Last[indicesIn[InvToRiemann[RInv[gamma][{0, 0}, 2]]]]},
    Length[indicesIn[InvToRiemann[RInv[gamma][{0, 0}, 2] Riccinabla[p, dollar]] // Quiet]]],
  6, TestID -> "dummies avoid a dollar index that the result keeps"]

(* A product manifold *)

VerificationTest[
  DefManifold[Base, 3, {b1, b2}];
  DefManifold[Extra, 2, {s1, s2}];
  DefManifold[Bulk, {Base, Extra}, {B1, B2, B3, B4}];
  DefMetric[-1, bulk[-B1, -B2], DD];
  partial = RicciDD[b1, b2] RicciDD[-b1, -b2] - RicciDD[s1, s2] RicciDD[-s1, -s2];
  RiemannSimplify[partial], partial, {RiemannSimplify::foreign}, TestID -> "a sum over one factor is left alone"]

VerificationTest[
  partial = DD[s1]@DD[-s1]@RicciScalarDD[] + RiemannDD[B1, s1, B2, B3] RiemannDD[-B1, -B2, -s1, -B3];
  InvSimplify[partial + RicciDD[B1, B2] RicciDD[-B1, -B2]], partial + RInv[bulk][{0, 0}, 1], {InvSimplify::foreign},
  TestID -> "as are its derivatives and mixed contractions"]

VerificationTest[InvSimplify[s1^2 RicciDD[B1, B2] RicciDD[-B1, -B2]], s1^2 RInv[bulk][{0, 0}, 1],
  TestID -> "a coefficient may have the name of an index"]

(* Other tensors, functions and operators *)

VerificationTest[
  DefTensor[F[-a, -b], M, Antisymmetric[{-a, -b}]];
  DefTensor[pert[LI[order], -a, -b], M, Symmetric[{-a, -b}]];
  {RiemannSimplify[0, "Tensors" -> {F -> "Closed", pert -> "TraceFree", T -> Symmetric}],
    RiemannSimplify[x, "Tensors" -> {F -> "Symmetric"}], InvSimplify[x, "Tensors" -> {pert -> "Closed"}],
    InvSimplify[x, "Tensors" -> {undefined -> "Closed"}]},
  {0, x, x, x}, {RiemannSimplify::setting, InvSimplify::setting, InvSimplify::setting},
  TestID -> "the option \"Tensors\" refines a symmetry, and cannot contradict it"]

VerificationTest[
  DefScalarFunction[V];
  RiemannSimplify[{V[RicciScalarCD[]], Erf[1 + RicciScalarCD[]], RicciScalarCD[] < x}, "Vacuum" -> True], {V[0], Erf[1], 0 < x},
  TestID -> "a vacuum acts inside functions"]

VerificationTest[
  DefInertHead[operator];
  DefTensor[xi[a], M];
  inert = {operator[RicciScalarCD[]], PD[-a][RicciScalarCD[]], undefined[RicciScalarCD[]]};
  Quiet[RiemannSimplify[inert, "Vacuum" -> True], RiemannSimplify::foreign], inert, TestID -> "but never inside operators"]

VerificationTest[
  RiemannSimplify[{F[a, b] + F[b, a], F[a, b] RicciCD[-a, -b], pert[LI[1], -a, -b] - pert[LI[1], -b, -a],
    RiemannCD[a, b, c, d] + RiemannCD[a, c, d, b] + RiemannCD[a, d, b, c], Riccinabla[p, q] - Riccinabla[q, p]}],
  {0, 0, 0, 0, 0}, TestID -> "free indices, with xTensor's symmetries"]

VerificationTest[
  curl = CD[-a][F[-b, -c]] + CD[-b][F[-c, -a]] + CD[-c][F[-a, -b]];
  {RiemannSimplify[curl] === 0, RiemannSimplify[curl, "Tensors" -> {F -> "Closed"}]}, {False, 0}, TestID -> "a closed form"]

VerificationTest[
  With[{result = RiemannSimplify[CD[-a]@CD[-b]@xi[-c] - CD[-b]@CD[-a]@xi[-c]]},
    {indicesIn[result], RiemannSimplify[result - RiemannCD[-a, -b, -c, e] xi[-e]]}],
  {{a, b, c, d}, 0}, TestID -> "a result keeps its free indices, and its dummies avoid them"]

VerificationTest[
  DefTensor[phi[], M];
  RiemannSimplify[{CD[-a][V[phi[]]] - Derivative[1][V][phi[]] CD[-a][phi[]], R[a, b] - EinsteinCD[a, b]}],
  {0, g[a, b] RicciScalarCD[]/2}, TestID -> "the chain rule, and a free metric"]

VerificationTest[
  Module[{a}, {RiemannSimplify[mass Sin[Pi $y] RicciCD[a, b] g[-a, -b]], TeXToRiemann["R_{mn} R^{mn}"]}];
  Block[{i = mass}, InvToRiemann[RInv[1, 1]]];
  UpValues /@ {mass, $y, m}, {{}, {}, {}}, TestID -> "no symbol of the user's is marked"]

VerificationTest[RiemannSimplify[{Basis[-a, b], Zero}], {Basis[-a, b], Zero}, {RiemannSimplify::foreign},
  TestID -> "tensors of xTensor's that have no slots"]

VerificationTest[
  RiemannSimplify[{2 Tetrag[a, b, c, d] - I epsilong[a, b, c, d] - g[a, b] g[c, d] + g[a, c] g[b, d] - g[a, d] g[b, c],
    Tetrag[a, b, c, d] Dagger[Tetrag][-a, -b, -c, -d], Tetrag[a, -a, b, c]}],
  {0, 4, 2 g[b, c]}, TestID -> "the tetrametric and its conjugate"]

(* Curvature without the usual identities *)

VerificationTest[
  DefManifold[Q, 4, {A1, A2, A3, A4}];
  DefMetric[-1, twisted[-A1, -A2], TD, Torsion -> True];
  torsional = RiemannTD[A1, A2, A3, A4] RiemannTD[-A1, -A3, -A2, -A4];
  InvSimplify[torsional + RInv[2, 3]], torsional + RInv[2, 2]/2, {InvSimplify::unsupported}, TestID -> "torsion"]

VerificationTest[{InvSimplify[RInv[twisted][{0, 0}, 3]], RInvs[twisted][4, 2]}, {RInv[twisted][{0, 0}, 3], $Failed},
  {InvSimplify::unsupported, RInvs::unsupported}, TestID -> "its labels too"]

VerificationTest[
  Quiet[DefMetric[-1, second[-a, -b], SD]];
  frozen = RiemannSD[-a, -b, -c, d] RiemannSD[a, c, b, -d];
  RiemannSimplify[frozen, 4, True, second], frozen, {RiemannSimplify::unsupported}, TestID -> "a frozen metric, even when asked for"]

VerificationTest[
  DefTensor[normal[a], M];
  Quiet[DefMetric[1, slice[-a, -b], ID3, {"|", "D"}, InducedFrom -> {g, normal}], DefMetric::old];
  induced = RiemannID3[a, b, c, d] RiemannID3[-a, -c, -b, -d];
  RiemannSimplify[induced], induced, {RiemannSimplify::unsupported}, TestID -> "an induced metric"]

VerificationTest[
  DefCovD[AD[-a]];
  affine = RicciAD[-a, -b] RicciCD[b, a];
  RiemannSimplify[affine], affine, {RiemannSimplify::unsupported}, TestID -> "a connection without a metric"]

VerificationTest[{IndicesOfVBundle[TangentM][[1]], $RiemannSign, $RicciSign, $Context, Head[$PrePrint]},
  {declared[[1]], 1, 1, Context[declared], Symbol}, TestID -> "no global setting has changed"]
