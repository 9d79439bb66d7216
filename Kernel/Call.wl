(* One call of the library, from a held input to a held result with its messages. The result is
   evaluated only when it is complete, so that xTensor's rules never meet a placeholder. *)

(* Constants that stay on this side of the link as opaque[n], and so come back bit for bit. *)
$opaque = _Real | _Complex?InexactNumberQ | _ByteArray | _NumericArray;

(* Numbers are told apart by their spelling, since 1.5 === 1.5`40. *)
spelling[constant_] := If[NumberQ[constant], ToString[InputForm[constant]], constant];

(* {the constants of a list of held expressions, the list with placeholders for them} *)
hideConstants[held_] := Module[{places, found, distinct, rules},
  places = Position[held, $opaque];
  found = {spelling[#], #} & /@ Extract[held, places];
  distinct = DeleteDuplicates[found];
  rules = Dispatch[MapIndexed[First[#1] -> placeholder[Last[#1], First[#2]] &, distinct]];
  {Last /@ distinct, ReplacePart[held, Thread[places -> Replace[First /@ found, rules, {1}]]]}];

(* A real also sends its digits, since as a coefficient it is the fraction that they spell. *)
placeholder[constant_, n_] := If[Head[constant] === Real, opaque[n, spelling[constant]], opaque[n]];

(* The library is also told what the kernel knows of the symbols in `more`, and any further `entries`. *)
call[command_, input_HoldComplete, settings_, more_, entries_List : {}] :=
  Module[{given, metrics, spaces, held, atoms, constants = {}, reply},
    requireLibrary[];
    noteOldInvar[];
    given = optionValues[settings];
    metrics = metricsIn[settings];
    spaces = geometries[metrics, given];
    held = {input, HoldComplete @@ DeleteCases[settings, "Metrics" -> _]};
    atoms = DeleteDuplicates[Level[Join @@ Append[held, HoldComplete @@ more], {-1}, HoldComplete, Heads -> True]];
    If[Cases[atoms, $opaque] =!= {}, {constants, held} = hideConstants[held]];
    reply = exchange[SymbolName[command], scalarName[],
      Join[{"Chosen" -> Last[held], "NamesMetric" -> (metrics =!= Automatic),
          "Level" -> $InvSimplifyLevel, "CurvatureRelations" -> $CurvatureRelations},
        glossary[valuelessSymbols[atoms]], entries],
      spaces, First[held]];
    Which[
      MatchQ[reply, {"Done", _HoldComplete, _, _, _, _, _}], finish[command, given, spaces, constants, reply],
      MatchQ[reply, {"Failed", _String, _String}], fail[reply[[2]], quoteConstants[reply[[3]], constants]],
      True, fail["internal", "the library's reply makes no sense."]]];

substitute[held_, rules_] := If[rules === {}, held, held /. Dispatch[rules]];

(* The library's text has #n for opaque[n]. The later rules come first, as #1 is the start of #10. *)
quoteConstants[text_, constants_] := If[constants === {}, text, StringReplace[text,
  Reverse[MapIndexed[("#" <> ToString[First[#2]]) -> ToString[InputForm[#1]] &, constants]]]];

finish[command_, given_, spaces_, constants_, {_, result_, notices_, heldSymbols_, counts_, used_, _}] :=
  Module[{symbols, rules, left},
    symbols = valuelessSymbols[heldSymbols];
    rules = Join[MapIndexed[opaque[First[#2]] -> #1 &, constants], allDummyRules[spaces, counts, symbols]];
    left = If[xTensorLoadedQ[], unsupported[result, symbols], {}];
    Scan[sayIgnored[command, given, #] &, spaces[[used]]];
    Scan[say[command, Prepend[#, "unsupported"]] &, left];
    Scan[sayNotice[command, substitute[#, rules]] &, If[left === {}, notices, DeleteCases[notices, {"foreign", _, _}]]];
    substitute[result, rules]];

sayNotice[command_, {tag_, text_, culprit_}] :=
  say[command, {tag, If[Length[culprit] == 0, text, Row[{text, " See ", HoldForm @@ culprit, "."}]]}];

(* Dummies avoid the symbols of the result, and those of one geometry avoid those of another. *)
allDummyRules[spaces_, counts_, symbols_] := Fold[
  Join[#1, dummyRules[#2, indices[spaces[[#2]], counts[[#2]], Join[symbols, Last /@ #1]]]] &,
  {}, Reverse[Range[Length[spaces]]]];

dummyRules[space_, names_] := MapIndexed[dummy[space, First[#2]] -> #1 &, names];

sayIgnored[command_, given_, geometry_] :=
  Scan[say[command, {"ignored", metricOf[geometry], #}] &, conflicts[geometry, given]];
