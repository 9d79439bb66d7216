(* TeXToRiemann. The library reads the text, and leaves each name that is not the geometry's as
   word[name, its spelling in Latin letters, use]. They are looked up here, and nothing is evaluated
   until all are. *)

transcribe[text_, settings_] := Module[{declared, held, geometry, words, rules},
  declared = If[xTensorLoadedQ[], Join[passing[xAct`xTensor`$Tensors, fieldQ], xAct`xTensor`$ConstantSymbols], {}];
  held = call[TeXToRiemann, text, settings, declared];
  geometry = First[geometries[metricsIn[settings], {}]];
  words = DeleteDuplicates[Cases[held, _word, Infinity, Heads -> True]];
  rules = nameRule /@ Cases[words, word[_, _, "Head" | "Constant"]];
  If[xTensorLoadedQ[], held = fitSlots[held, rules, geometry]];
  substitute[held, Join[rules, indexRules[geometry,
    Join[Sort[Cases[words, word[_, _, "Free"]]], Cases[words, word[_, _, "Dummy"]]],
    valuelessSymbols[Join @@ Prepend[Rest[HoldComplete @@ #] & /@ rules, HoldComplete[Null]]]]]]];

(* HoldComplete[symbol], or something else if the kernel reads the name otherwise. *)
heldSymbol[name_] := Quiet[applyToName["System`HoldComplete", name]];

(* Whether the name exists, has no value, and passes a test of xTensor's. *)
knownQ[name_, test_] := With[{held = If[StringMatchQ[name, RegularExpression["[^\\\\`]+"]] && NameQ[name], heldSymbol[name]]},
  MatchQ[held, HoldComplete[_Symbol]] && valuelessQ @@ held && TrueQ[Catch[test @@ held]]];

(* A built-in name would be run, or would mean a number. These letters do neither. *)
$harmless = {"Head" -> {"C", "K"}, "Constant" -> {"C", "D", "K", "N", "O"}};

nameRule[word[name_, spelt_, use_]] := Module[{held},
  held = heldSymbol[If[xTensorLoadedQ[] && !knownQ[name, definedQ] && knownQ[spelt, definedQ], spelt, name]];
  If[!MatchQ[held, HoldComplete[_Symbol]] || Context @@ held === "System`" && !MemberQ[lookUp[$harmless, use], name],
    fail["name", name]];
  RuleDelayed @@ Prepend[held, word[name, spelt, use]]];

definedQ[symbol_] := Context[symbol] =!= "System`" && (xAct`xTensor`ConstantSymbolQ[symbol] ||
  xAct`xTensor`ParameterQ[symbol] || xAct`xTensor`ScalarFunctionQ[symbol] || definedTensorQ[symbol]);

(* An index keeps its name if it can. The others take the first names that are left. *)
indexRules[geometry_, words_, taken_] := Module[{kept, others, renamed, free},
  kept = DeleteCases[(# -> ownIndex[geometry, #]) & /@ words, _ -> None];
  kept = Select[kept, Function[rule, Count[Last /@ kept, Last[rule]] == 1]];
  others = without[words, First /@ kept];
  renamed = Thread[others -> indices[geometry, Length[others], Join[taken, Last /@ kept]]];
  free = Cases[renamed, HoldPattern[word[name_, _, "Free"] -> index_] :> (name -> index)];
  If[free =!= {}, say[TeXToRiemann, {"renamed", free}]];
  Join[kept, renamed]];

ownIndex[geometry_, word[name_, spelt_, _]] := Module[{ownQ, held},
  ownQ = indicesOf[lookUp[geometry, "Bundle"], {#}] =!= {} &;
  held = Which[
    StringContainsQ[name, "$"], None,
    !lookUp[geometry, "Declared"], heldSymbol[name],
    knownQ[name, ownQ], heldSymbol[name],
    knownQ[spelt, ownQ], heldSymbol[spelt],
    True, None];
  If[MatchQ[held, HoldComplete[_Symbol]] && valuelessQ @@ held && !NumericQ @@ held, First[held], None]];
