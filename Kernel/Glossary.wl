(* What the kernel knows of the symbols of an input, as src/wolfram/glossary.rs reads it. *)

glossary[symbols_] := If[xTensorLoadedQ[], xTensorGlossary[symbols], {
  "Functions" -> Select[symbols, hasAttributeQ[#, NumericFunction] &],
  "Constants" -> Select[symbols, hasAttributeQ[#, Constant] &]}];

hasAttributeQ[symbol_, attribute_] := MemberQ[Attributes[symbol], attribute];

xTensorGlossary[symbols_] := {
  "Indices" -> ((# -> xAct`xTensor`VBundleOfIndex[#]) & /@ passing[symbols, xAct`xTensor`AIndexQ]),
  "Defined" -> (describeField /@ passing[symbols, fieldQ]),
  "Inert" -> passing[symbols, (operatorQ[#] || xAct`xTensor`xTensorQ[#] && !fieldQ[#]) &],
  "Functions" -> passing[symbols, xAct`xTensor`ScalarFunctionQ],
  "Constants" -> passing[symbols, xAct`xTensor`ConstantSymbolQ]};

passing[symbols_, test_] := Select[symbols, TrueQ[Catch[test[#]]] &];

(* A tensor that is no density, and that xTensor does not derive from a metric or a connection. *)
fieldQ[tensor_] := xAct`xTensor`xTensorQ[tensor] && xAct`xTensor`TensorID[tensor] === {} &&
  xAct`xTensor`WeightOfTensor[tensor] === 0 && !xAct`xTensor`MetricQ[tensor] && tensor =!= xAct`xTensor`delta;

describeField[tensor_] := tensor -> {
  "Slots" -> Catch[xAct`xTensor`SlotsOfTensor[tensor]], "Generators" -> generators[tensor]};

operatorQ[head_] := MatchQ[head, xAct`xTensor`LieD | xAct`xTensor`ParamD | OverDot] ||
  xAct`xTensor`InertHeadQ[head] || xAct`xTensor`CovDQ[head];

generators[tensor_] := Replace[Catch[xAct`xTensor`SymmetryGroupOfTensor[tensor]],
  {xAct`xPerm`StrongGenSet[_, xAct`xPerm`GenSet[permutations___]] :> {permutations}, _ -> {}}];
