(* The commands that rewrite an expression. On any failure they return it as it came. *)

(* keys names the arguments after expr. level is Automatic for the user's, and output is Automatic
   for tensors. *)
defineRewriter[command_, keys_, request_, level_, output_, options_] := (
  addMessages[command];
  Options[command] = Join[(# -> Automatic) & /@ $geometryOptions, options];
  defineSyntax[command, 1, Length[keys], $geometryOptions];
  command[] := attempt[command, HoldComplete[$Failed], fail["args", rewriterForm[command, keys]]];
  command[expr_, arguments___] := attempt[command, HoldComplete[expr],
    rewrite[command, request, level, output, HoldComplete[expr],
      readSettings[command, {arguments}, keys, 0, rewriterForm[command, keys]]]]);

rewriterForm[command_, keys_] := callForm[command, Prepend[keys, "Expr"]];

rewrite[command_, request_, level_, output_, input_, settings_] := call[command, request, settings, {
    "Level" -> If[level === Automatic, checked[settings, "Level"], level],
    "Output" -> If[output === Automatic, outputForm[settings], output],
    "LabelsNameMetric" -> True}, input];

outputForm[settings_] := Which[
  lookUp[settings, "Output"] =!= Automatic, lookUp[settings, "Output"],
  checked[settings, "CurvatureRelations"], "Ricci",
  True, "Riemann"];

$theoryOptions = {"Vacuum" -> False, "Tensors" -> {}, "Given" -> {}};
$simplifyOptions = Join[$theoryOptions, {"Modulo" -> None, "Basis" -> {}}];

defineRewriter[RiemannSimplify, {"Level", "CurvatureRelations", "Metrics"}, "Simplify", Automatic, Automatic,
  Prepend[$simplifyOptions, "Output" -> Automatic]];
defineRewriter[InvSimplify, {"Level"}, "Simplify", Automatic, "Inv", $simplifyOptions];

defineRewriter[RiemannToInv, {"Metrics"}, "Simplify", "Permutation", "Inv", {}];
defineRewriter[RiemannToPerm, {"Metrics"}, "Simplify", "Permutation", "Perm", {}];
defineRewriter[InvToRiemann, {"CurvatureRelations"}, "Simplify", "Permutation", Automatic, {}];
defineRewriter[PermToRiemann, {"CurvatureRelations"}, "Simplify", "Permutation", Automatic, {}];
defineRewriter[InvToPerm, {}, "Simplify", "Permutation", "Perm", {}];
defineRewriter[PermToInv, {}, "Simplify", "Permutation", "Inv", {}];

defineRewriter[RiemannToRicci, {"Metrics"}, "TracesToRicci", "Permutation", "Ricci", {}];
