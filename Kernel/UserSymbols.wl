(* The symbols that the user gets by typing a name. Looking one up does not create it, since a stray
   Global`Riemann or Global`Scalar would clash with an xTensor that is loaded later. *)

SetAttributes[valuelessQ, HoldAll];
valuelessQ[symbol_] := !MatchQ[Quiet[OwnValues[symbol]], {__}];

valuelessSymbols[held_HoldComplete] :=
  Cases[List @@ Select[DeleteCases[held, Except[_Symbol]], valuelessQ], _Symbol];

without[symbols_, others_] := Select[symbols, !MemberQ[others, #] &];

(* Applies a function that holds its argument to the existing symbol of that name. *)
applyToName[function_, name_] := ToExpression[function <> "[" <> name <> "]"];

fullName[name_] := If[NameQ[name], applyToName["System`Context", name], $Context] <> name;

(* Whether a result may use the name: it has no value, and xTensor gives it no other meaning. *)
freeNameQ[name_] := !NameQ[name] ||
  applyToName["Invar`Private`valuelessQ", name] && !(xTensorLoadedQ[] && declaredQ[Symbol[name]]);

scalarName[] := Which[
  xTensorLoadedQ[], "xAct`xTensor`Scalar",
  freeNameQ["Scalar"], fullName["Scalar"],
  True, "Invar`Private`Scalar"];

(* Rules from roles to full names, for those of the given names that are free. *)
freeHeads[rules_] := (First[#] -> fullName[Last[#]]) & /@ Select[rules, freeNameQ[Last[#]] &];

$letters = Characters["abcdefhijklmnopqrstuvwxyz"];

letterName[n_] := $letters[[Mod[n, 25] + 1]] <> If[n < 25, "", ToString[Quotient[n, 25]]];

(* The first indices of a, b, ..., z, a1, ... that have no value and are not among those taken. *)
letterIndices[count_, taken_] := Module[{indices = {}, n = 0, name},
  While[Length[indices] < count,
    name = letterName[n++];
    If[freeNameQ[name] && !MemberQ[taken, Symbol[name]], AppendTo[indices, Symbol[name]]]];
  indices];
