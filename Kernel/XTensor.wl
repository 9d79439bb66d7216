(* Everything that is asked of xTensor. It is asked at each call, under the user's contexts, and
   nothing of xTensor's is changed. Its errors are a message and an untagged Throw. *)

xTensorLoadedQ[] := MemberQ[$Packages, "xAct`xTensor`"];
xTrasLoadedQ[] := MemberQ[$Packages, "xAct`xTras`"];
xPertLoadedQ[] := MemberQ[$Packages, "xAct`xPert`"];

definedMetrics[] := If[xTensorLoadedQ[], xAct`xTensor`$Metrics, {}];

declaredQ[symbol_] := TrueQ[
  xAct`xTensor`xTensorQ[symbol] || operatorQ[symbol] || xAct`xTensor`ScalarFunctionQ[symbol]];

conventions[] := If[xTensorLoadedQ[],
  {"RiemannSign" -> xAct`xTensor`$RiemannSign, "RicciSign" -> xAct`xTensor`$RicciSign},
  {"RiemannSign" -> 1, "RicciSign" -> 1}];

(* Why the curvature of a metric may lack the identities that Invar uses, or None. Other packages
   put metrics in $Metrics that some accessors reject, such as the spin metric of Spinors. *)
metricFlaw[metric_] := Replace[Quiet @ Catch[Which[
  Head[metric] =!= Symbol, "the metric is not an abstract tensor",
  xAct`xTensor`InducedFrom[metric] =!= Null, "the metric is induced",
  First[xAct`xTensor`MetricsOfVBundle[xAct`xTensor`VBundleOfMetric[metric]]] =!= metric,
    "the metric is frozen",
  xAct`xTensor`SignDetOfMetric[metric] === 0, "the metric is degenerate",
  TrueQ[xAct`xTensor`FlatMetricQ[metric]] || xAct`xTensor`DimOfVBundle[xAct`xTensor`VBundleOfMetric[metric]] === 1,
    "the metric is flat",
  TrueQ[xAct`xTensor`TorsionQ[xAct`xTensor`CovDOfMetric[metric]]], "the connection has torsion",
  xAct`xTensor`MetricOfCovD[xAct`xTensor`CovDOfMetric[metric]] =!= metric, "the connection is another metric's",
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
  "Derived" -> derivedHeads[metric, cd],
  "Orientation" -> xAct`xTensor`epsilonOrientation[metric, xAct`xTensor`AIndex],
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
  "Schouten" -> xTrasHead[xAct`xTras`Schouten, cd],
  "Epsilon" -> Catch[xAct`xTensor`epsilon[metric]]};

(* The tensors whose formulas src/wolfram/xtensor/derived.rs has. *)
derivedHeads[metric_, cd_] := DeleteCases[{
  "Tetra" -> servant[xAct`xTensor`Tetra, metric],
  "SymRiemann" -> xTrasHead[xAct`xTras`SymRiemann, cd],
  "EinsteinCC" -> xTrasHead[xAct`xTras`EinsteinCC, cd],
  "SchoutenCC" -> xTrasHead[xAct`xTras`SchoutenCC, cd]}, _ -> Null];

xTrasHead[kind_, cd_] := If[xTrasLoadedQ[], servant[kind, cd]];

(* xAct's own tensor of a kind that has no TensorID, or Null. One that the user defined under that
   name may differ. GiveSymbol creates the name, so it is asked only if there is such a tensor. *)
servant[kind_, master_] := With[{
    unidentified = Select[xAct`xTensor`ServantsOf[master], tensorQ[#] && xAct`xTensor`TensorID[#] === {} &]},
  If[unidentified =!= {}, With[{head = xAct`xTensor`GiveSymbol[kind, master]}, If[MemberQ[unidentified, head], head]]]];

tensorQ[head_] := Head[head] === Symbol && head =!= xAct`xTensor`Zero && TrueQ[xAct`xTensor`xTensorQ[head]];

(* A rule to its bundle for each of the symbols that is an index. As for xTensor, a$12 is one if a is.
   AIndexQ is never asked: it stores a value on its argument, as VBundleOfIndex does on a$12. *)
indexBundles[symbols_] := Module[{declared, stems, bundle},
  declared = Select[xAct`xTensor`$AbstractIndices, xAct`xTensor`AbstractIndexQ];
  stems = Append[(SymbolName[#] -> xAct`xTensor`VBundleOfIndex[#]) & /@ declared, _ -> Null];
  bundle = Which[
    StringContainsQ[SymbolName[#], "$"] && !MemberQ[declared, #], lookUp[stems, beforeDollar[SymbolName[#]]],
    xAct`xTensor`AbstractIndexQ[#], xAct`xTensor`VBundleOfIndex[#]] &;
  DeleteCases[(# -> bundle[#]) & /@ symbols, _ -> Null]];

beforeDollar[name_] := StringReplace[name, RegularExpression["[$].*"] -> ""];

(* Not the indices of a factor of a product manifold, although its bundle accepts them. *)
indicesOf[bundle_, symbols_] := First /@ Select[indexBundles[symbols], Last[#] === bundle &];

(* The first of the declared indices, and then of the dollar indices, that are not taken. An index
   that has a value, such as the i of an enclosing Do, has evaluated to something else and is passed
   over. *)
bundleIndices[bundle_, count_, taken_] := Module[{declared, free, n = 0},
  declared = DeleteDuplicates[indicesOf[bundle, Cases[First[xAct`xTensor`IndicesOfVBundle[bundle]], _Symbol]]];
  If[declared === {} && count > 0, fail["noindex", bundle]];
  free = without[declared, taken];
  While[Length[free] < count, free = Join[free, without[{dollarIndex[Last[declared], ++n]}, taken]]];
  Take[free, count]];

(* Remembered, so that equal scalars from different calls are identical and cancel. *)
dollarIndex[index_, n_] := dollarIndex[index, n] = Unique[index];
