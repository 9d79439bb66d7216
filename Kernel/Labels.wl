(* Labels and named invariants are inert. Labels show as I and D, and copy back as themselves. *)

SetAttributes[{RInv, DualRInv, RPerm, EulerInvariant}, NHoldAll];

(* NHoldAll does not reach the numbers of RInv[g][...], so they become exact again by themselves. *)
wholeQ[x_] := x == Round[x];
keepExact[head_] := (head[metric_][arguments___] /; !FreeQ[{arguments}, _Real?wholeQ] :=
  head[metric] @@ ({arguments} /. x_Real?wholeQ :> Round[x]));
Scan[keepExact, {RInv, DualRInv, RPerm}];

Scan[defineSyntax[#, 1, 1, {}] &, {RInv, DualRInv, RPerm}];
Scan[defineSyntax[#, 1, 0, {}] &, {NarlikarKarmarkar, CarminatiMcLenaghan, EulerInvariant}];

defineBoxes[head_, letter_] := (
  head /: MakeBoxes[head[case : _Integer | {__Integer}, n_Integer], StandardForm | TraditionalForm] :=
    labelBoxes[letter, case, n, HoldComplete[head[case, n]]];
  head /: MakeBoxes[head[metric_Symbol][case : _Integer | {__Integer}, n_Integer], StandardForm | TraditionalForm] :=
    labelBoxes[letter, case, n, HoldComplete[head[metric][case, n]]]);

labelBoxes[letter_, case_, n_, HoldComplete[label_]] := With[{
    boxes = SubscriptBox[letter, RowBox[{caseBoxes[case], ",", ToString[n]}]]},
  InterpretationBox[boxes, label]];

(* A case keeps its braces, or RInv[{2}, 1] would look like RInv[2, 1]. *)
caseBoxes[case_] := If[ListQ[case], RowBox[{"{", RowBox[Riffle[ToString /@ case, ","]], "}"}], ToString[case]];

defineBoxes[RInv, "I"];
defineBoxes[DualRInv, "D"];
