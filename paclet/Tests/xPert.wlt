(* Perturbations beside xPert. Run it in a fresh kernel, with xAct installed. *)

VerificationTest[Needs["xAct`xPert`"], Null, TestID -> "xPert loads"]

VerificationTest[Needs["Invar`"], Null, TestID -> "and Invar after it"]

VerificationTest[
  $DefInfoQ = False;
  DefManifold[M, 4, {a, b, c, d, e}];
  DefMetric[-1, g[-a, -b], CD];
  RiemannPerturbation[RicciScalarCD[]], $Failed, {RiemannPerturbation::setting}, TestID -> "a perturbation must be defined"]

VerificationTest[
  DefMetricPerturbation[g, pert, eps];
  {RiemannPerturbation[g[a, b]], RiemannPerturbation[Perturbation[g[a, b]], 0], RiemannPerturbation[pert[LI[1], -a, -b]]},
  {-pert[LI[1], a, b], -pert[LI[1], a, b], pert[LI[2], -a, -b]}, TestID -> "xPert's perturbation is used"]

VerificationTest[RiemannPerturbation[g[a, b], 2, "Linear" -> True], 2 pert[LI[1], a, c] pert[LI[1], b, -c],
  TestID -> "and keeps its label when it is linear"]

VerificationTest[
  DefTensor[v[a], M]; DefTensor[w[a], M]; DefTensorPerturbation[dv[LI[n], a], v[a], M];
  RiemannPerturbation[{v[a], v[-a], w[-a]}],
  {dv[LI[1], a], dv[LI[1], -a] + pert[LI[1], -a, b] v[-b], pert[LI[1], -a, b] w[-b]},
  TestID -> "fields move or stay at their declared heights"]

VerificationTest[
  DefTensor[k[-a, -b], M, Symmetric[{-a, -b}]];
  {RiemannPerturbation[g[a, b], "Perturbations" -> {g -> k}, "Linear" -> True], RiemannPerturbation[g[a, b], "Perturbations" -> {g -> k}]},
  {-k[a, b], $Failed}, {RiemannPerturbation::setting}, TestID -> "a tensor with no label serves only a linear perturbation"]

VerificationTest[
  DefTensor[Omega[], M];
  ConformalChange[Sqrt[-Detg[]] RicciScalarCD[], Omega[]],
  Sqrt[-Detg[]] Omega[]^2 RicciScalarCD[] - 6 Sqrt[-Detg[]] Omega[] Scalar[CD[-a]@CD[a]@Omega[]], TestID -> "a conformal change"]

VerificationTest[RiemannSimplify[LieD[w[c]][g[-a, -b]]], CD[-a]@w[-b] + CD[-b]@w[-a], TestID -> "a Lie derivative"]
