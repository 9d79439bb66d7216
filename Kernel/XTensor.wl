(* Everything that is asked of xTensor. It is asked at each call, under the user's contexts, and
   nothing of xTensor's is changed. Its errors are an untagged Throw. *)

xTensorLoadedQ[] := MemberQ[$Packages, "xAct`xTensor`"];
xTrasLoadedQ[] := MemberQ[$Packages, "xAct`xTras`"];

definedMetrics[] := If[xTensorLoadedQ[], xAct`xTensor`$Metrics, {}];

declaredQ[symbol_] := TrueQ[
  xAct`xTensor`xTensorQ[symbol] || operatorQ[symbol] || xAct`xTensor`ScalarFunctionQ[symbol]];

conventions[] := If[xTensorLoadedQ[],
  {"RiemannSign" -> xAct`xTensor`$RiemannSign, "RicciSign" -> xAct`xTensor`$RicciSign},
  {"RiemannSign" -> 1, "RicciSign" -> 1}];

(* Why the curvature of a metric may lack the identities that Invar uses, or None. *)
metricFlaw[metric_] := Replace[Catch[Which[
  Head[metric] =!= Symbol, "the metric is not an abstract tensor",
  xAct`xTensor`InducedFrom[metric] =!= Null, "the metric is induced",
  First[xAct`xTensor`MetricsOfVBundle[xAct`xTensor`VBundleOfMetric[metric]]] =!= metric,
    "the metric is frozen",
  xAct`xTensor`SignDetOfMetric[metric] === 0, "the metric is degenerate",
  TrueQ[xAct`xTensor`FlatMetricQ[metric]], "the metric is flat",
  TrueQ[xAct`xTensor`TorsionQ[xAct`xTensor`CovDOfMetric[metric]]], "the connection has torsion",
  True, None]], Null -> "xTensor cannot describe the metric"];

connectionFlaw[cd_] := With[{metric = xAct`xTensor`MetricOfCovD[cd]}, Which[
  TrueQ[xAct`xTensor`TorsionQ[cd]], "the connection has torsion",
  metric === Null, "the connection has no metric",
  metricFlaw[metric] =!= None, metricFlaw[metric],
  xAct`xTensor`CovDOfMetric[metric] =!= cd, "the connection is not the metric's own",
  True, None]];

(* {connection or metric, flaw} for the curvature and labels in a result that could not be used. *)
unsupported[result_, symbols_] := Module[{ids, connections, metrics},
  ids = xAct`xTensor`TensorID /@ Select[symbols, TrueQ[xAct`xTensor`xTensorQ[#]] &];
  connections = Union[Cases[ids, {_, cd_?xAct`xTensor`CovDQ} :> cd]];
  metrics = Select[Intersection[symbols, definedMetrics[]],
    !FreeQ[result, (RInv | DualRInv | RPerm)[#]] &];
  DeleteCases[Join[{#, connectionFlaw[#]} & /@ connections, {#, metricFlaw[#]} & /@ metrics], {_, None}]];

describeMetric[metric_] := With[{cd = xAct`xTensor`CovDOfMetric[metric]}, Join[{
  "Declared" -> True,
  "Metric" -> {metric},
  "Bundle" -> xAct`xTensor`VBundleOfMetric[metric],
  "Heads" -> Join[
    Select[tensorHeads[metric, cd], tensorQ[Last[#]] &],
    {"Metric" -> metric, "Metric" -> xAct`xTensor`delta, "Derivative" -> cd}],
  "Aliases" -> {},
  "Symmetrises" -> (xTrasLoadedQ[] && TrueQ[xAct`xTras`SymCovDQ[cd]]),
  "Dimension" -> xAct`xTensor`DimOfVBundle[xAct`xTensor`VBundleOfMetric[metric]],
  "Sign" -> xAct`xTensor`SignDetOfMetric[metric]}, conventions[]]];

tensorHeads[metric_, cd_] := {
  "Riemann" -> Catch[xAct`xTensor`Riemann[cd]],
  "Ricci" -> Catch[xAct`xTensor`Ricci[cd]],
  "RicciScalar" -> Catch[xAct`xTensor`RicciScalar[cd]],
  "Weyl" -> Catch[xAct`xTensor`Weyl[cd]],
  "TFRicci" -> Catch[xAct`xTensor`TFRicci[cd]],
  "Einstein" -> Catch[xAct`xTensor`Einstein[cd]],
  "Kretschmann" -> Catch[xAct`xTensor`Kretschmann[cd]],
  "Schouten" -> If[xTrasLoadedQ[], Catch[schouten[cd]]],
  "Epsilon" -> Catch[xAct`xTensor`epsilon[metric]]};

(* Only xTras's own: a tensor that the user defined under that name may differ by a factor. *)
schouten[cd_] := With[{head = xAct`xTensor`GiveSymbol[xAct`xTras`Schouten, cd]},
  If[tensorQ[head] && xAct`xTensor`MasterOf[head] === cd, head]];

tensorQ[head_] := Head[head] === Symbol && head =!= xAct`xTensor`Zero && TrueQ[xAct`xTensor`xTensorQ[head]];

(* The first of the declared indices, and then of the dollar indices, that are not taken. An index
   that has a value, such as the i of an enclosing Do, has evaluated to something else and is passed
   over. AIndexQ[index, bundle] would also accept an index of a factor of a product manifold. *)
bundleIndices[bundle_, count_, taken_] := Module[{declared, free, n = 0},
  declared = DeleteDuplicates[Select[First[xAct`xTensor`IndicesOfVBundle[bundle]],
    Head[#] === Symbol && TrueQ[xAct`xTensor`AIndexQ[#]] && xAct`xTensor`VBundleOfIndex[#] === bundle &]];
  If[declared === {} && count > 0, fail["noindex", bundle]];
  free = without[declared, taken];
  While[Length[free] < count, free = Join[free, without[{dollarIndex[Last[declared], ++n]}, taken]]];
  Take[free, count]];

(* Remembered, so that equal scalars from different calls are identical and cancel. *)
dollarIndex[index_, n_] := dollarIndex[index, n] = Unique[index];
