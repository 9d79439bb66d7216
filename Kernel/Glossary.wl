(* What the kernel knows of the symbols of an input, as src/wolfram/glossary.rs reads it. *)

glossary[symbols_] := If[xTensorLoadedQ[], xTensorGlossary[symbols], {
  "Functions" -> Select[symbols, hasAttributeQ[#, NumericFunction] &],
  "Constants" -> Select[symbols, hasAttributeQ[#, Constant] &]}];

hasAttributeQ[symbol_, attribute_] := MemberQ[Attributes[symbol], attribute];

xTensorGlossary[symbols_] := {
  "Indices" -> indexBundles[symbols],
  "Defined" -> describeFields[passing[symbols, fieldQ]],
  "Inert" -> passing[symbols, (operatorQ[#] || xAct`xTensor`xTensorQ[#] && !fieldQ[#]) &],
  "Functions" -> passing[symbols, xAct`xTensor`ScalarFunctionQ],
  "Constants" -> passing[symbols, xAct`xTensor`ConstantSymbolQ]};

passing[symbols_, test_] := Select[symbols, TrueQ[Catch[test[#]]] &];

(* Not delta, Basis or Zero, which pass xTensorQ and have no slots of their own. *)
definedTensorQ[symbol_] := xAct`xTensor`xTensorQ[symbol] && MemberQ[xAct`xTensor`$Tensors, symbol];

(* A tensor that is no density, no metric, and none of xTensor's own such as a Christoffel symbol. *)
fieldQ[tensor_] := definedTensorQ[tensor] && xAct`xTensor`TensorID[tensor] === {} &&
  xAct`xTensor`WeightOfTensor[tensor] === 0 && !xAct`xTensor`MetricQ[tensor];

describeFields[tensors_] := With[{vectors = Select[tensors, Length[xAct`xTensor`SlotsOfTensor[#]] == 1 &]},
  describeField[#, vectors] & /@ tensors];

describeField[tensor_, vectors_] := tensor -> {
  "Slots" -> xAct`xTensor`SlotsOfTensor[tensor], "Generators" -> generators[tensor], "Source" -> source[tensor],
  "KillingVectorOf" -> killedMetric[tensor], "OrthogonalTo" -> orthogonalSlots[tensor, vectors]};

killedMetric[tensor_] := If[xTrasLoadedQ[], DeleteCases[{xAct`xTras`MetricOfKillingVector[tensor]}, None], {}];

(* Each {slot, vector} whose contraction evaluates to 0. xTensor keeps OrthogonalTo only as such rules. *)
orthogonalSlots[tensor_, vectors_] := Module[{slots, bundles, label, indices, signed, vanishesQ},
  slots = xAct`xTensor`SlotsOfTensor[tensor];
  bundles = DeleteDuplicates[DeleteCases[unsigned /@ slots, xAct`xTensor`Labels]];
  If[vectors === {} || !MatchQ[bundles, {_Symbol}], Return[{}]];
  indices = bundleIndices[First[bundles], Length[slots], {}];
  signed = MapThread[
    If[unsigned[#1] === #1, 1, -1] If[unsigned[#1] === xAct`xTensor`Labels, xAct`xTensor`LI[label], #2] &,
    {slots, indices}];
  vanishesQ[{slot_, vector_}] := unsigned /@ xAct`xTensor`SlotsOfTensor[vector] === {unsigned[slots[[slot]]]} &&
    Quiet[Catch[(tensor @@ signed) vector[-signed[[slot]]]]] === 0;
  Select[Tuples[{Range[Length[slots]], vectors}], vanishesQ]];

(* {the metric or the connection from which a symbol is derived, at any remove}, or {}. *)
source[symbol_] := Which[
  symbol === Null, {},
  xAct`xTensor`MetricQ[symbol], {symbol},
  xAct`xTensor`CovDQ[symbol], {Replace[xAct`xTensor`MetricOfCovD[symbol], Null -> symbol]},
  True, source[xAct`xTensor`MasterOf[symbol]]];

operatorQ[head_] := MatchQ[head, xAct`xTensor`LieD | xAct`xTensor`ParamD | OverDot] ||
  xAct`xTensor`InertHeadQ[head] || xAct`xTensor`CovDQ[head];

generators[tensor_] := Replace[Catch[xAct`xTensor`SymmetryGroupOfTensor[tensor]],
  {xAct`xPerm`StrongGenSet[_, xAct`xPerm`GenSet[permutations___]] :> {permutations}, _ -> {}}];
