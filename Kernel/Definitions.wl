(* Defines each command of Commands.wl. Arguments and options become settings: rules whose keys are
   strings, of which the first for a key counts. The library checks their values. *)

$InvSimplifyLevel = 4;
$CurvatureRelations = True;

lookUp[rules_, key_] := Replace[key, rules];

(* On any failure, a command that keeps the value returns its input, and any other $Failed. *)
defineCommand[command_, row_] := With[{
    operands = If[lookUp[row, "HasOperand"], 1, 0], required = lookUp[row, "Required"],
    keeps = lookUp[row, "KeepsValue"], hasTag = lookUp[row, "Tabulates"] && lookUp[row, "Required"] > 1},
  addMessages[command];
  Options[command] = lookUp[row, "Options"];
  defineSyntax[command, If[hasTag, 1, operands + required],
    Length[lookUp[row, "Arguments"]] - If[hasTag, 1, required], Options[command]];
  Which[
    operands == 1,
      command[] := attempt[command, HoldComplete[$Failed], misfitArguments[row]];
      command[expr_, arguments___] := attempt[command, If[keeps, HoldComplete[expr], HoldComplete[$Failed]],
        perform[command, row, HoldComplete[expr], readSettings[command, row, {arguments}]]],
    (* RInvs[g] waits for its arguments, so a lone symbol is no error. *)
    hasTag,
      command[metric_Symbol][arguments___] := list[command, row, {arguments}, {"Metrics" -> metric}];
      command[arguments___] /; !MatchQ[{arguments}, {_Symbol}] := list[command, row, {arguments}, {}],
    True,
      command[arguments___] := list[command, row, {arguments}, {}]]];

list[command_, row_, arguments_, more_] := attempt[command, HoldComplete[$Failed],
  perform[command, row, HoldComplete[Null], Join[more, readSettings[command, row, arguments]]]];

perform[command_, row_, input_, settings_] := (
  If[!lookUp[row, "KeepsValue"], requireUsable[metricsIn[settings]]];
  Switch[command,
    TeXToRiemann, transcribe[input, settings],
    RiemannEvaluate | PetrovClass | MetricCatalogue, onMetric[command, input, settings],
    RiemannPerturbation, call[command, input, settings, Sequence @@ perturbationSetup[]],
    _, call[command, input, settings, {}]]);

requireUsable[metrics_] := If[metrics =!= Automatic,
  If[Length[metrics] != 1, fail["metric", metrics]];
  If[MemberQ[definedMetrics[], First[metrics]] && metricFlaw[First[metrics]] =!= None,
    fail["unsupported", First[metrics], metricFlaw[First[metrics]]]]];

setting[settings_, key_] := lookUp[Append[settings, key -> Automatic], key];

(* Automatic, or a list. *)
metricsIn[settings_] := With[{metrics = setting[settings, "Metrics"]},
  If[metrics === Automatic || ListQ[metrics], metrics, {metrics}]];

readSettings[command_, row_, arguments_] := Module[{keys = lookUp[row, "Arguments"], count = Length[arguments], known},
  While[count > lookUp[row, "Required"] && optionsQ[arguments[[count]]], count--];
  If[count > Length[keys], misfitArguments[row]];
  known = optionName /@ Options[command];
  Join[
    Table[keys[[n]] -> arguments[[n]], {n, count}],
    readOption[known, #] & /@ Flatten[{Drop[arguments, count], changedOptions[command, row]}]]];

(* Those that SetOptions has changed, and those whose default is worked out at each call. *)
changedOptions[command_, row_] := without[(optionName[#] -> Last[#]) & /@ Options[command], lookUp[row, "Options"]];

misfitArguments[row_] := fail["args", "The arguments do not fit. Expected " <> lookUp[row, "Form"] <> "."];

optionsQ[argument_] := MatchQ[argument, _Rule | _RuleDelayed | {(_Rule | _RuleDelayed) ..}];

(* As everywhere in the language, Dimension -> 3 means "Dimension" -> 3. *)
optionName[rule_] := If[Head[First[rule]] === Symbol, SymbolName[First[rule]], First[rule]];

readOption[known_, rule_] :=
  If[MemberQ[known, optionName[rule]], optionName[rule] -> Last[rule], fail["option", First[rule], known]];

(* Lets the front end mark missing and excess arguments. *)
defineSyntax[command_, required_, optional_, options_] := (SyntaxInformation[command] = {"ArgumentsPattern" -> Join[
  Table[_, {required}], Table[_., {optional}], If[options === {}, {}, {OptionsPattern[]}]]});

Scan[defineCommand @@ # &, $commands];
