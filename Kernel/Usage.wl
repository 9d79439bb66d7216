(* The exported names that are no commands. Commands.wl has the others. *)

RInv::usage = "RInv[d, n] is the n-th invariant of degree d in the Riemann tensor.
RInv[case, n] is the n-th invariant of a case, which lists the number of derivatives on each Riemann tensor.
RInv[g][case, n] is that invariant of the metric g.";

DualRInv::usage = "DualRInv[d, n], DualRInv[case, n] and DualRInv[g][case, n] are like RInv, for invariants with one epsilon tensor.";

RPerm::usage = "RPerm[{case, epsilons}, permutation] is the contraction of Riemann tensors and 0 or 1 epsilon tensors whose slots hold the indices a, -a, b, -b, ... in the order that the permutation gives.
RPerm[g][{case, epsilons}, permutation] is that contraction for the metric g.";

NarlikarKarmarkar::usage = "NarlikarKarmarkar[name] is the Narlikar-Karmarkar invariant \"I1\" to \"I4\", \"J1\" to \"J4\" or \"K1\" to \"K6\". RiemannSimplify expands it.";

CarminatiMcLenaghan::usage = "CarminatiMcLenaghan[name] is a Carminati-McLenaghan invariant, such as \"R1\", \"W2\" or \"M3\". RiemannSimplify expands it.";

EulerInvariant::usage = "EulerInvariant[n] is the Euler density of degree n, without the volume factor. RiemannSimplify expands it.";

InvarTransport::usage = "InvarTransport[] tells how expressions reach Invar's library: \"WSTP\" or \"WXF\". The results are the same.
InvarTransport[transport] chooses one. Automatic chooses WSTP if this installation's WSTP library is found.";

$InvSimplifyLevel::usage = "$InvSimplifyLevel is the default level of RiemannSimplify and InvSimplify. It starts as 4, which uses every identity.";

$CurvatureRelations::usage = "$CurvatureRelations says whether results write traces with the Ricci tensor, unless a call says otherwise. It starts as True.";
