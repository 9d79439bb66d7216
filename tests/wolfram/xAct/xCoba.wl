(* A stand-in for xCoba: a chart has scalar fields as coordinates, and a CTensor is an inert array. *)

Needs["xAct`xTensor`"];

BeginPackage["xAct`xCoba`"];

{CTensor, ChartQ, DefChart, ScalarsOfChart};

Begin["`Private`"];

ChartQ[_] = False;

DefChart[chart_, manifold_, _, scalars_List] := (
  Scan[xAct`xTensor`DefTensor[#, manifold] &, scalars];
  ChartQ[chart] ^= True;
  ScalarsOfChart[chart] ^= scalars;);

CTensor[array_, bases_List] := CTensor[array, bases, 0];

End[];
EndPackage[];
