(* Every exported name. Options are strings, so that they shadow nothing. *)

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

RiemannBasis::usage = "RiemannBasis[order] lists the independent curvature scalars of an order, which counts 2 for each curvature tensor and 1 for each derivative.
RiemannBasis[order, g] lists those of the metric g.
RiemannBasis[order, \"Free\" -> {-a,-b}] lists tensors with these indices. \"Symmetry\" makes them \"Symmetric\" or \"Antisymmetric\".
RiemannBasis[order, \"With\" -> F[a,b]^2 phi[]] lists expressions with exactly these other factors.
RiemannBasis[order, \"Dual\" -> True] lists those with one epsilon tensor.
RiemannBasis[order, \"Modulo\" -> \"Divergences\"] lists the independent terms of an action.";

TeXToRiemann::usage = "TeXToRiemann[text] reads LaTeX, Cadabra's notation or plain text as tensors, and reduces nothing.
TeXToRiemann[text, g] takes its curvature for that of the metric g.";

InvSimplify::usage = "InvSimplify[expr] reduces the invariants in expr to independent ones, written as labels.
InvSimplify[expr, level] uses the identities up to level.";

RiemannToInv::usage = "RiemannToInv[expr] writes the curvature scalars in expr as RInv and DualRInv labels.
RiemannToInv[expr, g] does so only for the metric g, or for a list of metrics.";

InvToRiemann::usage = "InvToRiemann[expr] writes the labels in expr as tensors.
InvToRiemann[expr, False] writes traces with the Riemann tensor and not with the Ricci tensor.";

RiemannToPerm::usage = "RiemannToPerm[expr] writes the curvature scalars in expr as canonical RPerm permutations.
RiemannToPerm[expr, g] does so only for the metric g, or for a list of metrics.";

PermToRiemann::usage = "PermToRiemann[expr] writes the RPerm permutations in expr as tensors.
PermToRiemann[expr, False] writes traces with the Riemann tensor and not with the Ricci tensor.";

PermToInv::usage = "PermToInv[expr] writes the RPerm permutations in expr as labels.";

InvToPerm::usage = "InvToPerm[expr] writes the labels in expr as RPerm permutations.";

RiemannToRicci::usage = "RiemannToRicci[expr] writes traced Riemann tensors as Ricci tensors, and traced Ricci tensors as the scalar curvature.
RiemannToRicci[expr, g] does so only for the metric g, or for a list of metrics.";

RInv::usage = "RInv[d, n] is the n-th invariant of degree d in the Riemann tensor.
RInv[case, n] is the n-th invariant of a case, which lists the number of derivatives on each Riemann tensor.
RInv[g][case, n] is that invariant of the metric g.";

DualRInv::usage = "DualRInv[d, n], DualRInv[case, n] and DualRInv[g][case, n] are like RInv, for invariants with one epsilon tensor.";

RPerm::usage = "RPerm[{case, epsilons}, permutation] is the contraction of Riemann tensors and 0 or 1 epsilon tensors whose slots hold the indices a, -a, b, -b, ... in the order that the permutation gives.
RPerm[g][{case, epsilons}, permutation] is that contraction for the metric g.";

NarlikarKarmarkar::usage = "NarlikarKarmarkar[name] is the Narlikar-Karmarkar invariant \"I1\" to \"I4\", \"J1\" to \"J4\" or \"K1\" to \"K6\". RiemannSimplify expands it.";

CarminatiMcLenaghan::usage = "CarminatiMcLenaghan[name] is a Carminati-McLenaghan invariant, such as \"R1\", \"W2\" or \"M3\". RiemannSimplify expands it.";

EulerInvariant::usage = "EulerInvariant[n] is the Euler density of degree n, without the volume factor. RiemannSimplify expands it.";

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

InvarTransport::usage = "InvarTransport[] tells how expressions reach Invar's library: \"WSTP\" or \"WXF\". The results are the same.
InvarTransport[transport] chooses one. Automatic chooses WSTP if this installation's WSTP library is found.";

$InvSimplifyLevel::usage = "$InvSimplifyLevel is the default level of RiemannSimplify and InvSimplify. It starts as 4, which uses every identity.";

$CurvatureRelations::usage = "$CurvatureRelations says whether results write traces with the Ricci tensor, unless a call says otherwise. It starts as True.";
