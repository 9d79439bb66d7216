(* A stand-in for xPert: perturbations are tensors whose first slot is a label. Nothing is expanded. *)

Needs["xAct`xTensor`"];

BeginPackage["xAct`xPert`"];

{DefMetricPerturbation, DefTensorPerturbation, Perturbation, PerturbationOrder, PerturbationParameter};

Begin["xAct`xTensor`Private`"];

xAct`xTensor`DefInertHead[Perturbation];

PerturbationOrder[_] = 0;

DefMetricPerturbation[g_, h_, parameter_] := (
  xAct`xTensor`DefParameter[parameter];
  defSymmetric[h, Prepend[xAct`xTensor`SlotsOfTensor[g], xAct`xTensor`Labels], Null];
  defOrder[h]);

DefTensorPerturbation[h_[slots__], _, rest__] := (xAct`xTensor`DefTensor[h[slots], rest]; defOrder[h]);

defOrder[h_] := (PerturbationOrder[h[xAct`xTensor`LI[order_], ___]] ^:= order);

(* A tensor with no TensorID, symmetric in its last two slots. *)
defSymmetric[tensor_, slots_, master_] := (
  register[tensor, slots, master, {}];
  xAct`xTensor`SymmetryGroupOfTensor[tensor] = group[Symmetric[Length[slots] - {1, 0}], {}]);

End[];
EndPackage[];
