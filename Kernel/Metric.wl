(* RiemannEvaluate, PetrovClass and MetricCatalogue. xCoba's CTensors become plain arrays here. The names
   of a metric that was text come back as word[...], and are looked up as those of TeX.wl are. *)

onMetric[command_, input_, settings_] := Module[{held, rest},
  {held, rest} = If[xCobaLoadedQ[], withoutCTensors[input, settings], {input, settings}];
  held = call[command, held, rest /. array_SparseArray :> Normal[array], {}];
  substitute[held, nameRule /@ DeleteDuplicates[Cases[held, _word, Infinity, Heads -> True]]]];

xCobaLoadedQ[] := MemberQ[$Packages, "xAct`xCoba`"];

cTensorQ[expr_] := Head[expr] === xAct`xCoba`CTensor;

(* The chart of a metric with lower slots, or None if the metric is no CTensor. *)
chartOf[metric_] := Which[
  !cTensorQ[metric], None,
  MatchQ[List @@ metric, {_, {-chart_, -chart_}, 0} /; TrueQ[xAct`xCoba`ChartQ[chart]]], -metric[[2, 1]],
  True, fail["setting", "A CTensor is a metric only if it has two lower slots in one chart, and no weight."]];

(* Each CTensor with indices becomes a field of its own, whose value is its array. *)
withoutCTensors[held_, settings_] := Module[{metric, chart, input, values, tensors, names, renaming},
  metric = Replace[setting[settings, "Metric"], tensor_[_, _] /; cTensorQ[tensor] :> tensor];
  chart = chartOf[metric];
  values = Replace[DeleteCases[Flatten[{setting[settings, "Values"]}], Automatic],
    (name_Symbol -> tensor_?cTensorQ) :> components[name, tensor, chart], {1}];
  {input, values} = withoutBasis[{held, values}, chart];
  tensors = DeleteDuplicates[Cases[{input, values}, _xAct`xCoba`CTensor, Infinity, Heads -> True]];
  names = Table[Symbol["Invar`Private`CTensor" <> ToString[n]], {n, Length[tensors]}];
  renaming = Thread[tensors -> names];
  {input /. renaming, Join[
    If[chart === None, {}, {"Metric" -> First[metric], "Coordinates" -> coordinatesOf[chart, settings]}],
    {"Values" -> Join[values /. renaming, MapThread[components[#1, #2, chart] &, {names, tensors}]]},
    DeleteCases[settings, ("Values" | If[chart === None, "Values", "Metric" | "Coordinates"]) -> _]]}];

(* xCoba writes the derivative of a coordinate as Basis[-a, {n, chart}]. Such a vector of the chart is a CTensor. *)
withoutBasis[expr_, chart_] := With[{places = Position[expr, _xAct`xTensor`Basis]},
  If[places === {}, expr, ReplacePart[expr, Thread[places -> (asCTensor[#, chart] & /@ Extract[expr, places])]]]];

asCTensor[basis_, chart_] := With[{slots = Select[List @@ basis, ListQ], indices = Select[List @@ basis, !ListQ[#] &]},
  If[Length[slots] == 1 && IntegerQ[slots[[1, 1]]] && MemberQ[{chart, -chart}, slots[[1, 2]]],
    xAct`xCoba`CTensor[Boole[# === slots[[1, 1]]] & /@ xAct`xCoba`CNumbersOf[chart], {-slots[[1, 2]]}, 0] @@ indices,
    basis]];

(* The rows of an array follow the numbers of the coordinates, which DefChart may be given in any order. *)
coordinatesOf[chart_, settings_] := With[{scalars = xAct`xCoba`Coordinate[#, chart][] & /@ xAct`xCoba`CNumbersOf[chart]},
  If[MemberQ[{Automatic, scalars}, setting[settings, "Coordinates"]], scalars,
    fail["setting", "The coordinates of a CTensor are those of its chart."]]];

(* name[indices at the heights of the slots] -> array *)
components[name_, tensor_, chart_] := If[
  tensor[[3]] === 0 && chart =!= None && Complement[tensor[[2]], {chart, -chart}] === {},
  name @@ MapIndexed[If[#1 === chart, 1, -1] Symbol["Invar`Private`slot" <> ToString[First[#2]]] &, tensor[[2]]] -> First[tensor],
  fail["setting", "A field that is a CTensor must have no weight, and the chart of a metric that is a CTensor too."]];
