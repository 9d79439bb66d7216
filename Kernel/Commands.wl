(* Written by `tests/run bless` from src/engine/commands.rs and options.rs. Edit those. *)

RiemannSimplify::usage = "RiemannSimplify[expr] reduces the tensors in expr to a normal form.
RiemannSimplify[expr, level] uses the identities up to level: 1 to 4, or \"Permutation\", \"Cyclic\", \"Bianchi\", \"Commutation\", \"Dimension\" or \"Signature\".
RiemannSimplify[expr, level, False] writes traces with the Riemann tensor and not with the Ricci tensor.
RiemannSimplify[expr, level, curvatureRelations, g] reduces only the curvature of the metric g, or of a list of metrics.
RiemannSimplify[expr, \"Given\" -> {left == right}] also uses these equations and their derivatives.
RiemannSimplify[expr, \"Modulo\" -> \"Divergences\"] drops total derivatives, and \"Topological\" also drops what has no variation.
RiemannSimplify[expr, \"Output\" -> \"Shortest\"] gives few terms, in place of a unique form.
RiemannSimplify[expr, \"Basis\" -> {name -> value}] writes the result in these expressions and their products.";

RiemannVariation::usage = "RiemannVariation[lagrangian] is the variation of the action by the metric with lower indices, divided by the volume factor, and reduced.
RiemannVariation[lagrangian, field] varies a field such as g[a,b], A[-a] or phi[]. The result has its indices at the other height.";

RiemannPerturbation::usage = "RiemannPerturbation[expr, n] is the n-th derivative by eps of expr at the metric g + eps h[LI[1]] + eps^2 h[LI[2]]/2 + ..., in few terms. n is 1 if it is left out.
RiemannPerturbation[expr, n, \"Linear\" -> True] takes the metric g + eps h.
RiemannPerturbation[expr, n, \"Perturbations\" -> {g -> k, phi -> dphi}] names the metric's perturbation, and lets a field move too.
RiemannPerturbation[expr, 0] only carries out each Perturbation in expr.";

ConformalChange::usage = "ConformalChange[expr, Omega[]] is expr at the metric Omega[]^2 g, in few terms.
ConformalChange[expr, Omega[], \"Weights\" -> {phi -> -1}] also multiplies fields by these powers of the factor.";

RiemannBasis::usage = "RiemannBasis[order] lists the independent curvature scalars of an order, which counts 2 for each curvature tensor and 1 for each derivative.
RiemannBasis[order, g] lists those of the metric g.
RiemannBasis[order, \"Free\" -> {-a,-b}] lists tensors with these indices. \"Symmetry\" makes them \"Symmetric\" or \"Antisymmetric\".
RiemannBasis[order, \"With\" -> F[a,b]^2 phi[]] lists expressions with exactly these other factors.
RiemannBasis[order, \"Dual\" -> True] lists those with one epsilon tensor.
RiemannBasis[order, \"Modulo\" -> \"Divergences\"] lists the independent terms of an action.
RiemannBasis[order, \"Ansatz\" -> c] is the sum of the members, times c1, c2, ...";

RiemannEvaluate::usage = "RiemannEvaluate[expr, metric] is the value of expr on a metric: a name such as \"kerr\", a line element, a matrix or a CTensor. A tensor gives an array.
RiemannEvaluate[expr, metric, \"Coordinates\" -> {t, r}] gives the coordinates, in their order.
RiemannEvaluate[expr, metric, \"Values\" -> {a -> 0, A[-b] -> {q/r, 0}}] gives values to parameters, functions and fields.
RiemannEvaluate[expr, metric, \"At\" -> {r -> 2 m}] puts values in after differentiating.";

PetrovClass::usage = "PetrovClass[metric] is the Petrov type of a metric: \"I\", \"II\", \"D\", \"III\", \"N\" or \"O\". The metric and the options are those of RiemannEvaluate.";

MetricCatalogue::usage = "MetricCatalogue[] lists the metrics that have names.
MetricCatalogue[name] is the line element of one.";

RiemannSolve::usage = "RiemannSolve[equations, {c1, c2}] gives rules for the constants with which the equations hold, or False. A constant with no rule is free.
RiemannSolve[equations] solves for all constants.
RiemannSolve[expr, \"Derivatives\" -> n] asks that expr have at most n derivatives on any one field.";

TeXToRiemann::usage = "TeXToRiemann[text] reads LaTeX, Cadabra's notation or plain text as tensors, and reduces nothing.
TeXToRiemann[text, g] takes its curvature for that of the metric g.";

InvSimplify::usage = "InvSimplify[expr] reduces the invariants in expr to independent ones, written as labels.
InvSimplify[expr, level] uses the identities up to level.";

RiemannToInv::usage = "RiemannToInv[expr] writes the curvature scalars in expr as RInv and DualRInv labels.
RiemannToInv[expr, g] does so only for the metric g, or for a list of metrics.";

RiemannToPerm::usage = "RiemannToPerm[expr] writes the curvature scalars in expr as canonical RPerm permutations.
RiemannToPerm[expr, g] does so only for the metric g, or for a list of metrics.";

InvToRiemann::usage = "InvToRiemann[expr] writes the labels in expr as tensors.
InvToRiemann[expr, False] writes traces with the Riemann tensor and not with the Ricci tensor.";

PermToRiemann::usage = "PermToRiemann[expr] writes the RPerm permutations in expr as tensors.
PermToRiemann[expr, False] writes traces with the Riemann tensor and not with the Ricci tensor.";

InvToPerm::usage = "InvToPerm[expr] writes the labels in expr as RPerm permutations.";

PermToInv::usage = "PermToInv[expr] writes the RPerm permutations in expr as labels.";

RiemannToRicci::usage = "RiemannToRicci[expr] writes traced Riemann tensors as Ricci tensors, and traced Ricci tensors as the scalar curvature.
RiemannToRicci[expr, g] does so only for the metric g, or for a list of metrics.";

Invs::usage = "Invs[level, d] lists the invariants of degree d, or of a case, that are independent at level.";

DualInvs::usage = "DualInvs[level, d] lists the dual invariants of degree d, or of a case, that are independent at level.";

RInvs::usage = "RInvs[level, case] lists the invariants of a case or degree that are independent at level.
RInvs[level, case, dimension] does so in the given dimension.
RInvs[g][level, case] lists those of the metric g.";

DualRInvs::usage = "DualRInvs[level, case] and DualRInvs[g][level, case] are like RInvs, for dual invariants.";

RInvRules::usage = "RInvRules[level, case] gives a rule that reduces each invariant of a case or degree that is dependent at level.
RInvRules[level, case, dimension] does so in the given dimension.
RInvRules[g][level, case] gives the rules for the labels of the metric g.";

DualRInvRules::usage = "DualRInvRules[level, case] and DualRInvRules[g][level, case] are like RInvRules, for dual invariants.";

MaxIndex::usage = "MaxIndex[d] is the largest n in RInv[d, n], for a degree or a case d.";

MaxDualIndex::usage = "MaxDualIndex[d] is the largest n in DualRInv[d, n], for a degree or a case d.";

InvarCases::usage = "InvarCases[order] lists the cases of an order, which counts 2 for each Riemann tensor and 1 for each derivative.
InvarCases[order, degree] lists those with that many Riemann tensors.
InvarCases[] lists every case that has labels.";

InvarDualCases::usage = "InvarDualCases[order], InvarDualCases[order, degree] and InvarDualCases[] are like InvarCases, for dual invariants.";

RandomRiemannMonomial::usage = "RandomRiemannMonomial[case] is a random full contraction of a case or degree.
RandomRiemannMonomial[case, g] uses the curvature of the metric g.";

Invar`Private`$commands = {
  {RiemannSimplify, {"Form" -> "RiemannSimplify[expr, level, curvatureRelations, metrics]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {"Level", "CurvatureRelations", "Metrics"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {RiemannVariation, {"Form" -> "RiemannVariation[lagrangian, field]",
    "HasOperand" -> True, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Field"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {RiemannPerturbation, {"Form" -> "RiemannPerturbation[expr, order]",
    "HasOperand" -> True, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Order"}, "Required" -> 0,
    "Options" -> {"Linear" -> False, "Perturbations" -> {}, "Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {ConformalChange, {"Form" -> "ConformalChange[expr, factor]",
    "HasOperand" -> True, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Factor"}, "Required" -> 0,
    "Options" -> {"Weights" -> {}, "Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {RiemannBasis, {"Form" -> "RiemannBasis[order, metrics]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Order", "Metrics"}, "Required" -> 0,
    "Options" -> {"Case" -> Automatic, "Free" -> {}, "Symmetry" -> None, "With" -> 1, "Dual" -> False, "Ansatz" -> Automatic, "Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {RiemannEvaluate, {"Form" -> "RiemannEvaluate[expr, metric]",
    "HasOperand" -> True, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Metric"}, "Required" -> 1,
    "Options" -> {"Coordinates" -> Automatic, "Values" -> {}, "At" -> {}, "Arrays" -> Automatic, "Tensors" -> {}, "Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic}}},
  {PetrovClass, {"Form" -> "PetrovClass[metric]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Metric"}, "Required" -> 1,
    "Options" -> {"Coordinates" -> Automatic, "Values" -> {}, "At" -> {}, "Sign" -> Automatic}}},
  {MetricCatalogue, {"Form" -> "MetricCatalogue[name]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Name"}, "Required" -> 0,
    "Options" -> {}}},
  {RiemannSolve, {"Form" -> "RiemannSolve[equations, unknowns]",
    "HasOperand" -> True, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Unknowns"}, "Required" -> 0,
    "Options" -> {"Derivatives" -> Automatic, "Rules" -> {}, "Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {TeXToRiemann, {"Form" -> "TeXToRiemann[text, metrics]",
    "HasOperand" -> True, "KeepsValue" -> False, "Tabulates" -> False, "Arguments" -> {"Metrics"}, "Required" -> 0,
    "Options" -> {"Notation" -> Automatic, "Tensors" -> {}, "Roles" -> {}}}},
  {InvSimplify, {"Form" -> "InvSimplify[expr, level]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {"Level"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {RiemannToInv, {"Form" -> "RiemannToInv[expr, metrics]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {"Metrics"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {RiemannToPerm, {"Form" -> "RiemannToPerm[expr, metrics]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {"Metrics"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {InvToRiemann, {"Form" -> "InvToRiemann[expr, curvatureRelations]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {"CurvatureRelations"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {PermToRiemann, {"Form" -> "PermToRiemann[expr, curvatureRelations]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {"CurvatureRelations"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {InvToPerm, {"Form" -> "InvToPerm[expr]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {PermToInv, {"Form" -> "PermToInv[expr]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {RiemannToRicci, {"Form" -> "RiemannToRicci[expr, metrics]",
    "HasOperand" -> True, "KeepsValue" -> True, "Tabulates" -> False, "Arguments" -> {"Metrics"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Rules" -> {}, "Keep" -> {}, "Basis" -> {}}}},
  {Invs, {"Form" -> "Invs[level, case, dimension]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Level", "Case", "Dimension"}, "Required" -> 2,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {DualInvs, {"Form" -> "DualInvs[level, case, dimension]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Level", "Case", "Dimension"}, "Required" -> 2,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {RInvs, {"Form" -> "RInvs[level, case, dimension]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Level", "Case", "Dimension"}, "Required" -> 2,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {DualRInvs, {"Form" -> "DualRInvs[level, case, dimension]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Level", "Case", "Dimension"}, "Required" -> 2,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {RInvRules, {"Form" -> "RInvRules[level, case, dimension]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Level", "Case", "Dimension"}, "Required" -> 2,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {DualRInvRules, {"Form" -> "DualRInvRules[level, case, dimension]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Level", "Case", "Dimension"}, "Required" -> 2,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {MaxIndex, {"Form" -> "MaxIndex[case]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Case"}, "Required" -> 1,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {MaxDualIndex, {"Form" -> "MaxDualIndex[case]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Case"}, "Required" -> 1,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {InvarCases, {"Form" -> "InvarCases[order, degree]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Order", "Degree"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {InvarDualCases, {"Form" -> "InvarDualCases[order, degree]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Order", "Degree"}, "Required" -> 0,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None}}},
  {RandomRiemannMonomial, {"Form" -> "RandomRiemannMonomial[case, metrics]",
    "HasOperand" -> False, "KeepsValue" -> False, "Tabulates" -> True, "Arguments" -> {"Case", "Metrics"}, "Required" -> 1,
    "Options" -> {"Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic, "Level" -> Automatic, "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {}, "Given" -> {}, "Modulo" -> None, "Seed" :> RandomInteger[2^53]}}}};
