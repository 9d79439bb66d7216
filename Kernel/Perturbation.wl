(* What RiemannPerturbation is told beside its input: the names that its result may need, and the
   perturbations that xPert has defined. src/wolfram/perturbation.rs reads them. *)

(* {the symbols to be described as those of the input are, further entries of the glossary} *)
perturbationSetup[] := With[{links = If[xPertLoadedQ[], Flatten[xPertLink /@ xAct`xTensor`$Tensors], {}]},
  {Join[Last /@ links, If[xTensorLoadedQ[] && NameQ["h"], valuelessSymbols[ToExpression["h", InputForm, HoldComplete]], {}]],
   {"Moving" -> HoldComplete @@ links,
    "PerturbationNames" -> {usualName["h"], If[xTensorLoadedQ[], "xAct`xTensor`LI", usualName["LI"]], usualName["eps"]}}}];

(* The full name of a symbol that has no value. Otherwise one that stands for no symbol of the user's. *)
usualName[name_] := If[!NameQ[name] || applyToName["Invar`Private`valuelessQ", name], fullName[name], "Invar`Private`" <> name];

(* {field -> tensor} if the tensor is xPert's perturbation of a field, at the heights that it was defined with.
   Of two perturbations of one metric, only the later is in force. *)
xPertLink[tensor_] := Module[{slots = xAct`xTensor`SlotsOfTensor[tensor], field},
  If[MatchQ[slots, {xAct`xTensor`Labels, (_Symbol | -_Symbol) ...}] && FreeQ[Rest[slots], xAct`xTensor`Labels] && perturbationQ[tensor],
    field = tensor[xAct`xTensor`LI[0], Sequence @@ (indexIn /@ Rest[slots])];
    If[Head[xAct`xPert`Perturbation[field]] === tensor, {field -> tensor}, {}],
    {}]];

indexIn[-bundle_] := -xAct`xTensor`DummyIn[bundle];
indexIn[bundle_] := xAct`xTensor`DummyIn[bundle];
