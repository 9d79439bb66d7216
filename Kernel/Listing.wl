(* The commands that take a case or an order. On any failure they return $Failed. *)

(* body is a function of the settings that gives a held result. *)
defineLister[command_, keys_, required_, options_, body_] := (
  addMessages[command];
  Options[command] = (# -> Automatic) & /@ options;
  defineSyntax[command, required, Length[keys] - required, options];
  command[arguments___] := list[command, keys, required, body, {arguments}, {}]);

list[command_, keys_, required_, body_, arguments_, more_] := attempt[command, HoldComplete[$Failed],
  body[Join[more, readSettings[command, arguments, keys, required, callForm[command, keys]]]]];

ask[command_, request_, settings_, level_, input_] := (
  requireUsable[lookUp[settings, "Metrics"]];
  call[command, request, settings, {"Level" -> level, "Output" -> "Inv",
    "LabelsNameMetric" -> (lookUp[settings, "Metrics"] =!= Automatic)}, HoldComplete[input]]);

requireUsable[metrics_] := If[metrics =!= Automatic,
  If[Length[metrics] != 1, fail["metric", metrics]];
  If[MemberQ[definedMetrics[], First[metrics]] && metricFlaw[First[metrics]] =!= None,
    fail["unsupported", First[metrics], metricFlaw[First[metrics]]]]];

table[command_, request_, dual_][settings_] :=
  ask[command, request, settings, lookUp[settings, "Level"], {lookUp[settings, "Case"], dual}];

defineLister[Invs, {"Level", "Case"}, 2, $geometryOptions, table[Invs, "Basis", False]];
defineLister[DualInvs, {"Level", "Case"}, 2, $geometryOptions, table[DualInvs, "Basis", True]];

(* RInvs[g] waits for its arguments, so a lone symbol is no error. *)
defineTable[command_, request_, dual_] := With[{
    keys = {"Level", "Case", "Dimension"}, body = table[command, request, dual]},
  addMessages[command];
  Options[command] = (# -> Automatic) & /@ $geometryOptions;
  defineSyntax[command, 1, 2, $geometryOptions];
  command[metric_Symbol][arguments___] := list[command, keys, 2, body, {arguments}, {"Metrics" -> {metric}}];
  command[arguments___] /; !MatchQ[{arguments}, {_Symbol}] := list[command, keys, 2, body, {arguments}, {}]];

defineTable[RInvs, "Basis", False];
defineTable[DualRInvs, "Basis", True];
defineTable[RInvRules, "Rules", False];
defineTable[DualRInvRules, "Rules", True];

maxIndex[command_, dual_][settings_] :=
  ask[command, "MaxIndex", settings, "Permutation", {lookUp[settings, "Case"], dual}];

defineLister[MaxIndex, {"Case"}, 1, {}, maxIndex[MaxIndex, False]];
defineLister[MaxDualIndex, {"Case"}, 1, {}, maxIndex[MaxDualIndex, True]];

cases[command_, dual_][settings_] := With[{
    order = lookUp[Append[settings, "Order" -> All], "Order"],
    degree = lookUp[Append[settings, "Degree" -> All], "Degree"]},
  HoldComplete @@ {Select[First[ask[command, "Cases", settings, "Permutation", {order, dual}]],
    degree === All || Length[#] === degree &]}];

defineLister[InvarCases, {"Order", "Degree"}, 0, {}, cases[InvarCases, False]];
defineLister[InvarDualCases, {"Order", "Degree"}, 0, {}, cases[InvarDualCases, True]];

(* The seed comes from the kernel, so SeedRandom works. *)
randomMonomial[settings_] := ask[RandomRiemannMonomial, "RandomMonomial", settings, "Permutation",
  {lookUp[settings, "Case"], RandomInteger[2^53]}];

defineLister[RandomRiemannMonomial, {"Case", "Metrics"}, 1, {}, randomMonomial];
