(* Which geometries a call works in. A geometry is a list of rules, as src/wolfram/geometry.rs reads
   them. The first one owns the labels that name no metric, and the paper's names for tensors. *)

$geometryOptions = {"Dimension", "Sign", "RiemannSign", "RicciSign"};

$paperNames = "R" | "Riemann" | "W" | "C" | "epsilon";

optionValues[rules_] := DeleteCases[(# -> setting[rules, #]) & /@ $geometryOptions, _ -> Automatic];

(* given holds the geometry options that are set. *)
geometries[metrics_, given_] := Which[
  definedMetrics[] =!= {}, besideXTensor[metrics, given],
  metrics === Automatic, {plainGeometry[{}, given]},
  MatchQ[metrics, {_Symbol}], {plainGeometry[metrics, given]},
  True, fail["metric", metrics]];

besideXTensor[wanted_, given_] := Module[{metrics, usable},
  metrics = DeleteDuplicates[If[wanted === Automatic, definedMetrics[], wanted]];
  Scan[If[!MemberQ[definedMetrics[], #], fail["metric", #]] &, metrics];
  usable = describeMetric /@ Select[metrics, metricFlaw[#] === None &];
  Which[
    usable === {}, {plainGeometry[{None}, given]},
    (* Options that contradict the metric describe another geometry. *)
    wanted === Automatic && conflicts[First[usable], given] =!= {},
      Prepend[usable, plainGeometry[{None}, Join[given, optionValues[First[usable]],
        {"Bundle" -> lookUp[First[usable], "Bundle"]}]]],
    True, Prepend[Rest[usable], Prepend[First[usable], "Aliases" -> paperHeads[]]]]];

(* The first rule for a key counts. *)
plainGeometry[metric_, given_] := Join[given, conventions[], {
  "Dimension" -> 4, "Sign" -> -1, "Declared" -> False, "Symmetrises" -> True, "Metric" -> metric,
  "Heads" -> freeHeads[$plainHeads], "Aliases" -> {}}];

paperHeads[] := freeHeads[Cases[$plainHeads, _[_, $paperNames]]];

(* The options that are set to something other than the geometry's own value. *)
conflicts[geometry_, given_] := First /@ Select[given, Last[#] =!= lookUp[geometry, First[#]] &];

metricOf[geometry_] := First[lookUp[geometry, "Metric"]];

indices[geometry_, count_, taken_] :=
  If[lookUp[geometry, "Declared"], bundleIndices[lookUp[geometry, "Bundle"], count, taken], letterIndices[count, taken]];
