(* A stand-in for xCoba: a chart has scalar fields as coordinates, and a CTensor is an inert array. *)

Needs["xAct`xTensor`"];

BeginPackage["xAct`xCoba`"];

{CNumbersOf, CTensor, ChartQ, Coordinate, DefChart};

Begin["`Private`"];

ChartQ[_] = False;

DefChart[chart_, manifold_, numbers_, scalars_List] := (
  Scan[xAct`xTensor`DefTensor[#, manifold] &, scalars];
  MapThread[defDerivative[Head[#1], {#2, chart}] &, {scalars, numbers}];
  ChartQ[chart] ^= True;
  CNumbersOf[chart] ^= Sort[numbers];
  MapThread[(Coordinate[#2, chart] = Head[#1]) &, {scalars, numbers}];);

(* Any derivative of a coordinate is a covector of the basis. *)
defDerivative[coordinate_, slot_] :=
  TagSetDelayed[coordinate, _?xAct`xTensor`CovDQ[a_][coordinate[]], xAct`xTensor`Basis[a, slot]];

CTensor[array_, bases_List] := CTensor[array, bases, 0];

End[];
EndPackage[];
