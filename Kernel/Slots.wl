(* Fits the tensors of a text to the slots that xTensor has for them. The text is as TeX.wl has it,
   with words for its names, and the rules lead from those words to symbols. *)

fitSlots[held_, rules_, geometry_] := Module[{tensors, fits, guessed},
  tensors = Select[rules, valuelessQ @@ Rest[HoldComplete @@ #] && definedTensorQ[Last[#]] &];
  fits = Flatten[Function[rule, fitRule[Last[rule], #, geometry] & /@ uses[held, First[rule]]] /@ tensors];
  guessed = Select[tensors, Function[rule, perturbationQ[Last[rule]] &&
    AnyTrue[uses[held, First[rule]], labelsIn[argumentsIn[#]] === {} &]]];
  If[guessed =!= {}, say[TeXToRiemann, {"order", Last /@ guessed}]];
  substitute[held, fits]];

(* A tensor that the reader did not know, such as a density, may have come as a constant. *)
uses[held_, name_] := If[Last[name] === "Constant", {name}, DeleteDuplicates[Cases[held, name[___], Infinity]]];

argumentsIn[use_] := If[Head[use] === word, {}, List @@ use];

labelsIn[arguments_] := Cases[arguments, word["LI", _, _][___]];

unsigned[item_] := Replace[item, -positive_ :> positive];

(* A rule from one use of a tensor to its right form, or a failure. *)
fitRule[tensor_, use_, geometry_] := Module[{slots, labels, indices, bundles},
  slots = xAct`xTensor`SlotsOfTensor[tensor];
  labels = labelsIn[argumentsIn[use]];
  indices = Drop[argumentsIn[use], Length[labels]];
  slots = Flatten[Replace[slots, xAct`xTensor`AnyIndices[bundle_] :> Table[bundle, {Length[indices]}], {1}]];
  bundles = DeleteCases[unsigned /@ slots, xAct`xTensor`Labels];
  Which[
    Length[indices] != Length[bundles] || !MatchQ[unsigned /@ indices, {word[_, _, "Free" | "Dummy"] ...}],
      misfit[tensor, "The text gives it other indices. Write out a trace, a square or a derivative."],
    lookUp[geometry, "Declared"] && DeleteCases[bundles, lookUp[geometry, "Bundle"]] =!= {},
      misfit[tensor, "A text has only indices of the metric's bundle."]];
  use -> If[Head[use] === word, use, Head[use]] @@
    inSlots[slots, fitLabels[tensor, labels, Length[slots] - Length[bundles]], indices]];

(* The reader makes one label of a superscript (1,2). *)
fitLabels[tensor_, labels_, count_] := Which[
  Length[labels] == count, labels,
  labels === {} && count == 1 && perturbationQ[tensor], {xAct`xTensor`LI[1]},
  Length[labels] == 1 && Length[First[labels]] == count, xAct`xTensor`LI /@ List @@ First[labels],
  True, misfit[tensor, "The text gives it other labels. A label is a superscript in parentheses, such as (1)."]];

misfit[tensor_, cause_] := fail["slots", tensor, xAct`xTensor`SlotsOfTensor[tensor], cause];

perturbationQ[tensor_] := xPertLoadedQ[] && xAct`xPert`PerturbationOrder[tensor[xAct`xTensor`LI[1]]] === 1;

inSlots[slots_, labels_, indices_] := Module[{label = 0, index = 0},
  Which[
    # === xAct`xTensor`Labels, labels[[++label]],
    # === -xAct`xTensor`Labels, -labels[[++label]],
    True, indices[[++index]]] & /@ slots];
