(* Perturbations, conformal changes and Lie derivatives, without xTensor. Run it in a fresh kernel. *)

VerificationTest[Needs["Invar`"], Null, TestID -> "loads without a message"]

VerificationTest[{RiemannPerturbation[g[a, b]], RiemannPerturbation[g[a, b], 2, "Linear" -> True, "Perturbations" -> {g -> k}]},
  {-h[LI[1], a, b], 2 k[a, c] k[b, -c]}, TestID -> "the inverse metric"]

VerificationTest[RiemannPerturbation[V[phi[]], 2, "Perturbations" -> {phi -> dphi}],
  V'[phi[]] dphi[LI[2]] + V''[phi[]] dphi[LI[1]]^2, TestID -> "a field that moves"]

VerificationTest[RiemannPerturbation[Perturbed[Detg[], 1], 0], Detg[] + eps Detg[] Scalar[h[LI[1], a, -a]],
  TestID -> "a series"]

VerificationTest[Block[{h = 1}, RiemannPerturbation[R[]]], $Failed, {RiemannPerturbation::setting},
  TestID -> "a perturbation's name has no value"]

VerificationTest[{RiemannPerturbation[PD[-a][v[b]]], ConformalChange[R[]]}, {$Failed, $Failed},
  {RiemannPerturbation::undefined, ConformalChange::args}, TestID -> "what cannot be changed is refused"]

VerificationTest[ConformalChange[CD[a]@CD[-a]@phi[] - R[] phi[]/6, Omega[], "Weights" -> {phi -> -1}],
  Scalar[CD[-a]@CD[a]@phi[]]/Omega[]^3 - R[] phi[]/(6 Omega[]^3), TestID -> "the conformal wave operator"]

VerificationTest[RiemannSimplify /@ {LieD[v[c]][g[-a, -b]], VarD[phi[], CD][CD[a]@phi[] CD[-a]@phi[]]},
  {CD[-a]@v[-b] + CD[-b]@v[-a], -2 Scalar[CD[-a]@CD[a]@phi[]]}, TestID -> "LieD and VarD"]

VerificationTest[RiemannVariation[KretschmannCD[], RiemannCD[-a, -b, -c, -d]], 2 RiemannCD[a, b, c, d], TestID -> "Wald's tensor"]
