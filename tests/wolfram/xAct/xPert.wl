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
  defOrder[h];
  link[h, g, {False, False}]);

DefTensorPerturbation[h_[slots__], tensor_[indices___], rest__] :=
  (xAct`xTensor`DefTensor[h[slots], rest]; defOrder[h]; link[h, tensor, heights[indices]]);

heights[indices___] := (Head[#] === Symbol) & /@ {indices};

(* A tensor is linked to its perturbation only at the heights that were given. *)
link[h_, tensor_, upper_] := (
  h[xAct`xTensor`LI[0], indices___] := tensor[indices];
  Perturbation[tensor[indices___]] /; heights[indices] === upper := h[xAct`xTensor`LI[1], indices]);

defOrder[h_] := (PerturbationOrder[h[xAct`xTensor`LI[order_], ___]] ^:= order);

(* A tensor with no TensorID, symmetric in its last two slots. *)
defSymmetric[tensor_, slots_, master_] := (
  register[tensor, slots, master, {}];
  xAct`xTensor`SymmetryGroupOfTensor[tensor] = group[Symmetric[Length[slots] - {1, 0}], {}]);

End[];
EndPackage[];
