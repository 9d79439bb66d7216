(* Invar beside xTras, which loads the old xAct`Invar`. Run it in a fresh kernel, with xAct installed. *)

VerificationTest[Needs["xAct`xTras`"], Null, TestID -> "xTras loads"]

VerificationTest[Needs["Invar`"], Null, {Invar`RiemannSimplify::names}, TestID -> "one message says whose the short names are"]

VerificationTest[{Context[RiemannSimplify], RiemannSimplify[0]}, {"Invar`", 0}, TestID -> "and is not repeated"]

VerificationTest[
  shortNames[context_] := Last[StringSplit[#, "`"]] & /@ Names[context <> "*"];
  Intersection[shortNames["Invar`"],
    Join[shortNames["xAct`xCore`"], shortNames["xAct`xPerm`"], shortNames["xAct`xTensor`"], shortNames["xAct`xTras`"]]],
  {}, TestID -> "no name of xCore, xPerm, xTensor or xTras is shadowed"]

VerificationTest[
  $DefInfoQ = False;
  DefManifold[M, 4, {a, b, c, d}];
  DefMetric[-1, g[-a, -b], CD, SymCovDQ -> True];
  InvSimplify[{xAct`Invar`RInv[g][{0, 0}, 3], xAct`Invar`DualRInv[g][{0, 0}, 1]}],
  {RInv[g][{0, 0}, 2]/2, 0}, TestID -> "the old package's labels are input"]

VerificationTest[PermToInv[xAct`Invar`RPerm[g][{{0, 0}, 0}, Cycles[{2, 3}, {4, 5}, {6, 7}]]], RInv[g][{0, 0}, 1],
  TestID -> "and its permutations"]

VerificationTest[RiemannSimplify[SchoutenCD[a, b] g[-a, -b]], RicciScalarCD[]/6, TestID -> "the Schouten tensor"]

VerificationTest[
  RiemannSimplify[RiemannCD[a, c, b, d] (2 CD[-a, -d][RicciCD[-c, -b]] - CD[-a]@CD[-d]@RicciCD[-c, -b] - CD[-d]@CD[-a]@RicciCD[-c, -b])],
  0, TestID -> "symmetrised derivatives"]

VerificationTest[
  DefConstantSymbol[k];
  RiemannSimplify[{2 SymRiemannCD[a, b, c, d] - RiemannCD[a, c, b, d] - RiemannCD[a, d, b, c],
    EinsteinCCCD[LI[k], a, b] - EinsteinCD[a, b], SchoutenCCCD[LI[2 k], a, b] - SchoutenCD[a, b]}],
  {0, 3 k g[a, b], -k g[a, b]}, TestID -> "the other tensors that xTras derives"]

VerificationTest[
  RiemannSimplify[{RiemannVariation[SymRiemannCD[a, b, c, d] SymRiemannCD[-a, -b, -c, -d] - 3 KretschmannCD[]/4],
    RiemannVariation[g[a, b] EinsteinCCCD[LI[k], -a, -b]] - EinsteinCD[a, b],
    6 RiemannVariation[g[a, b] SchoutenCCCD[LI[k], -a, -b]] + EinsteinCD[a, b]}],
  {0, 6 k g[a, b], -6 k g[a, b]}, TestID -> "vary with the metric"]

VerificationTest[
  untouched = {Perturbation[SymRiemannCD[a, b, c, d]], PD[-c][EinsteinCCCD[LI[k], a, b]], Hold[SchoutenCCCD[LI[k], a, b]]};
  RiemannSimplify[untouched], untouched, {RiemannSimplify::foreign}, TestID -> "and are left as they are inside operators"]

VerificationTest[TeXToRiemann["\\mathit{Perturbationg}_{ab} + \\mathit{Perturbationg}^{(2)}_{ab}"],
  Perturbationg[LI[1], -a, -b] + Perturbationg[LI[2], -a, -b], {TeXToRiemann::order}, TestID -> "a perturbation in a text has a label"]

VerificationTest[
  DefTensor[killing[a], M, KillingVectorOf -> g];
  DefTensor[normal[a], M];
  DefTensor[spatial[-a, -b], M, OrthogonalTo -> {normal[b]}];
  RiemannSimplify[{killing[a] CD[-a]@RicciScalarCD[], CD[c][spatial[a, b]] normal[-b] + spatial[a, b] CD[c][normal[-b]],
    spatial[b, a] normal[-b]}] /. spatial[_, a] normal[_] -> 1,
  {0, 0, 1}, TestID -> "Killing and orthogonal vectors obey their equations"]

VerificationTest[
  DefTensor[curved[-a, -b, -c, -d], M, GenSet[-Cycles[{1, 2}], Cycles[{1, 3}, {2, 4}]]];
  RiemannSimplify[curved[a, b, c, d] + curved[a, c, d, b] + curved[a, d, b, c], "Tensors" -> {curved -> "RiemannCyclic"}],
  0, TestID -> "a kind adds the cyclic identity to xTensor's symmetries"]
