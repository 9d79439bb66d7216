(* Checking arguments and options. Both become settings: rules whose keys are strings, of which the
   first for a key counts. *)

$InvSimplifyLevel = 4;
$CurvatureRelations = True;

lookUp[rules_, key_] := Replace[key, rules];

defaults[] := {
  "Level" -> $InvSimplifyLevel, "CurvatureRelations" -> $CurvatureRelations, "Metrics" -> Automatic,
  "Output" -> Automatic, "Vacuum" -> False, "Tensors" -> {},
  "Given" -> {}, "Modulo" -> "Nothing", "Basis" -> {}, "Field" -> Automatic, "Notation" -> Automatic,
  "Dimension" -> Automatic, "Sign" -> Automatic, "RiemannSign" -> Automatic, "RicciSign" -> Automatic};

(* keys names the positional arguments, of which the first `required` must be given. *)
readSettings[command_, arguments_, keys_, required_, form_] := Module[{count, known, rules},
  known = optionName /@ Options[command];
  count = Length[arguments];
  While[count > 0 && optionsQ[arguments[[count]]], count--];
  If[!(required <= count <= Length[keys]), fail["args", form]];
  rules = Join[
    Table[keys[[n]] -> arguments[[n]], {n, count}],
    readOption[known, #] & /@ Flatten[{Drop[arguments, count], DeleteCases[Options[command], _[_, Automatic]]}]];
  Join[(First[#] -> check[First[#], Last[#]]) & /@ rules, defaults[]]];

optionsQ[argument_] := MatchQ[argument, _Rule | _RuleDelayed | {(_Rule | _RuleDelayed) ..}];

(* As everywhere in the language, Dimension -> 3 means "Dimension" -> 3. *)
optionName[rule_] := If[Head[First[rule]] === Symbol, SymbolName[First[rule]], First[rule]];

readOption[known_, rule_] :=
  If[MemberQ[known, optionName[rule]], optionName[rule] -> Last[rule], fail["option", First[rule], known]];

$levels = {"Permutation", "Cyclic", "Bianchi", "Commutation", "Dimension", "Signature"};

(* The paper's 1 to 4, and the 5 and 6 of Invar 2. *)
$numberedLevels = $levels[[{1, 4, 5, 6, 5, 6}]];

$outputs = {"Ricci", "Riemann", "Weyl", "Inv", "Shortest"};

$kinds = {"Symmetric", "Antisymmetric", "Riemann", "TraceFree", "Closed", "Metric"};

named[names_, value_] := If[StringQ[value], Select[names, ToLowerCase[#] === ToLowerCase[value] &], {}];

naturalQ[value_] := IntegerQ[value] && value >= 0;

(* A number must be one of those that the key allows. Anything else is symbolic, and must be able
   to stand for a number. *)
symbolicQ[value_] := !NumericQ[value] && !MatchQ[value, _String | _List | True | False | None | Null];

(* The value in the form that the rest of the package uses, or a failure. *)
check[key_, value_] := Switch[key,
  "Level", Which[
    IntegerQ[value] && 1 <= value <= 6, $numberedLevels[[value]],
    named[$levels, value] =!= {}, First[named[$levels, value]],
    True, fail["level", value, $levels]],
  "Output",
    If[value === Automatic, value, choose[key, value, $outputs]],
  "Modulo",
    If[value === None, "Nothing", choose[key, value, {"Divergences", "Topological"}]],
  "Symmetry",
    If[value === None, value, choose[key, value, {"Symmetric", "Antisymmetric"}]],
  "Given",
    checkEquation /@ DeleteCases[Flatten[Replace[Flatten[{value}], both_And :> List @@ both, {1}]], True],
  "Basis",
    Replace[Flatten[{value}], rule_RuleDelayed :> Rule @@ rule, {1}],
  "Free",
    accept[key, value, naturalQ[value] || ListQ[value] && AllTrue[value, MatchQ[#, _Symbol | -_Symbol] &],
      "a list of indices, or their number"],
  "With",
    Times @@ Flatten[{value}],
  "Notation",
    If[value === Automatic, value, choose[key, value, {"LaTeX", "Cadabra", "Plain"}]],
  "Text",
    accept[key, value, StringQ[value], "a string"],
  "Field",
    value,
  "Tensors",
    checkTensor /@ Flatten[{value}],
  "Case",
    If[naturalQ[value] || ListQ[value] && AllTrue[value, naturalQ], value, fail["case", value]],
  "Metrics",
    If[value === Automatic || ListQ[value], value, {value}],
  "CurvatureRelations" | "Vacuum" | "Dual",
    accept[key, value, MatchQ[value, True | False], "True or False"],
  "Order" | "Degree",
    accept[key, value, naturalQ[value], "a non-negative integer"],
  "Dimension",
    accept[key, value, naturalQ[value] && value >= 2 || symbolicQ[value], "an integer from 2 up, or a symbol"],
  "Sign" | "RiemannSign" | "RicciSign",
    accept[key, value, MatchQ[value, 1 | -1] || symbolicQ[value], "1, -1 or a symbol"]];

(* A name may be a symbol, such as Antisymmetric, or be spelt as the command spells it. *)
choose[key_, value_, names_] := With[{found = named[names, Replace[value,
    {name_Symbol :> SymbolName[name], name_String :> StringReplace[name, "-" -> ""]}]]},
  If[found === {}, fail["value", value, key, names], First[found]]];

checkTensor[rule_] := (
  accept["Tensors", rule, MatchQ[rule, (Rule | RuleDelayed)[_Symbol, _]], "a rule from a symbol to a kind"];
  First[rule] -> choose["Tensors", Last[rule], $kinds]);

(* The kernel has already decided some equations. One that it found True says nothing. *)
checkEquation[equation_] := If[equation === False, fail["false"],
  accept["Given", equation, Head[equation] === Equal, "an equation, left == right"]];

accept[key_, value_, valid_, expected_] := If[valid, value, fail["value", value, key, expected]];

(* A setting that may have come from a global variable, which nothing has checked yet. *)
checked[settings_, key_] := check[key, lookUp[settings, key]];

(* Lets the front end mark missing and excess arguments. *)
defineSyntax[command_, required_, optional_, options_] := (SyntaxInformation[command] = {"ArgumentsPattern" -> Join[
  Table[_, {required}], Table[_., {optional}], If[options === {}, {}, {OptionsPattern[]}]]});

(* How a message shows a command's arguments: "Invs[level, case]". *)
callForm[command_, keys_] := SymbolName[command] <> "[" <>
  StringJoin[Riffle[ToLowerCase[StringTake[#, 1]] <> StringDrop[#, 1] & /@ keys, ", "]] <> "]";
