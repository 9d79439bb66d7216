(* TeXToRiemann without xTensor. Run it in a fresh kernel. *)

VerificationTest[Needs["Invar`"], Null, TestID -> "loads without a message"]

VerificationTest[TeXToRiemann["R^2 - 0.5 \\alpha R_{\\mu\\nu} R^{\\mu\\nu} + \\Box \\ln R"],
  RicciScalarCD[]^2 - \[Alpha] RicciCD[-\[Mu], -\[Nu]] RicciCD[\[Mu], \[Nu]]/2 + CD[a]@CD[-a]@Log[RicciScalarCD[]],
  TestID -> "LaTeX, with nothing reduced"]

VerificationTest[{TeXToRiemann["R^2"], TeXToRiemann["\:2207^a R_{ab} \:2212 \:00bd \:2207_b R"], TeXToRiemann["mass R", "Notation" -> "Plain"]},
  {RicciScalarCD[]^2, CD[a]@RicciCD[-a, -b] - CD[-b]@RicciScalarCD[]/2, mass RicciScalarCD[]}, TestID -> "Unicode and plain text"]

VerificationTest[TeXToRiemann["\\frac{(R_{ab})^2}{f'(R_{ab} R^{ab})}"],
  Scalar[RicciCD[-a, -b] RicciCD[a, b]]/f'[Scalar[RicciCD[-a, -b] RicciCD[a, b]]], TestID -> "dummies survive evaluation"]

VerificationTest[TeXToRiemann["S_{ab} G^{ab}", "Tensors" -> {S -> "Symmetric"}], S[-a, -b] EinsteinCD[a, b],
  TestID -> "a declared tensor takes its letter from the curvature"]

VerificationTest[Block[{i = 1, m = 2}, TeXToRiemann["m N R_{iI} v^i v^I"]], 2 N RicciCD[-a, -b] v[a] v[b], {TeXToRiemann::reading},
  TestID -> "a constant has its value, and an index that has one is renamed"]

VerificationTest[TeXToRiemann["F_{a b}::AntiSymmetric; F_{a b} F^{a b};"], F[-a, -b] F[a, b], {TeXToRiemann::reading},
  TestID -> "a declaration is not kept"]

VerificationTest[{TeXToRiemann[x], TeXToRiemann["R_{a"], TeXToRiemann["\nabla_a R"], TeXToRiemann["R_{ab} v^a v^a"],
    TeXToRiemann["N_a N^a"], TeXToRiemann["\\operatorname{Print}(R)"]},
  Table[$Failed, {6}],
  {TeXToRiemann::value, TeXToRiemann::syntax, TeXToRiemann::syntax, TeXToRiemann::index, TeXToRiemann::name, TeXToRiemann::name},
  TestID -> "texts that are refused"]
