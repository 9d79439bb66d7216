(* The two ways to the library. Run this in a fresh kernel. *)

VerificationTest[Needs["Invar`"], Null, TestID -> "Load"]

VerificationTest[chosen = InvarTransport[]; MemberQ[{"WSTP", "WXF"}, chosen], True, TestID -> "Shown"]

VerificationTest[InvSimplify[RInv[2,3]/52!], RInv[2,2]/(2 52!), TestID -> "LongInteger"]

VerificationTest[InvSimplify[(10^63 + 1) RInv[2,3] - 7^9000 x], (10^63 + 1) RInv[2,2]/2 - 7^9000 x, TestID -> "LongerIntegers"]

VerificationTest[InvSimplify[f[Range[300], {{1, -2}, {2^40, 4}}, "\[Mu]", 1 + 2 I] RInv[2,3]],
  f[Range[300], {{1, -2}, {2^40, 4}}, "\[Mu]", 1 + 2 I] RInv[2,2]/2, TestID -> "ArraysAndText"]

VerificationTest[{InvarTransport["WXF"], InvarTransport[], InvSimplify[Sin[x] RInv[2,3]/52!]},
  {"WXF", "WXF", Sin[x] RInv[2,2]/(2 52!)}, TestID -> "Chosen"]

VerificationTest[{InvarTransport["TCP"], InvarTransport[]}, {$Failed, "WXF"}, {InvarTransport::value}, TestID -> "Unknown"]

VerificationTest[{InvarTransport[chosen], MaxIndex[3]}, {chosen, 9}, TestID -> "ChosenAgain"]
