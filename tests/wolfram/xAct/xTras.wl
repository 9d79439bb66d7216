(* A stand-in for xTras: the tensors that it adds to each metric, symmetrised derivatives, and the
   names of the old Invar, which xTras always loads. *)

Needs["xAct`xPert`"];

BeginPackage["xAct`Invar`"];
{RInv, DualRInv, RPerm, RInvs, DualRInvs, RiemannSimplify, InvSimplify, RiemannToInv, InvToRiemann,
  MaxIndex, $InvSimplifyLevel, $CurvatureRelations, dim, sigma};
RInv[xAct`Invar`Private`degree_Integer, xAct`Invar`Private`n_] :=
  RInv[Table[0, {xAct`Invar`Private`degree}], xAct`Invar`Private`n];
EndPackage[];

BeginPackage["xAct`xTras`"];

{EinsteinCC, KillingVectorOf, MetricOfKillingVector, Schouten, SchoutenCC, SymCovDQ, SymRiemann};

(* Names that are only taken. *)
{RicciToRiemann, ToRiemann, ToRicci, RiemannSimplification, FullSimplification, InvarWrapper,
  InvarLagrangian, SingleInvariants, ProductInvariants, EulerDensity, IncludeDuals, Coefficients,
  AllContractions, ConstructDDIs, SymmetrizeCovDs, ExpandSymCovDs};

Begin["xAct`xTensor`Private`"];

SymCovDQ[_] = False;
MetricOfKillingVector[_] = None;

afterDefTensor[tensor_, options_] := (MetricOfKillingVector[tensor] = option[KillingVectorOf, options, None]);

afterDefMetric[g_, cd_, vb_, options_] := With[{name = xAct`xTensor`GiveSymbol},
  defSymmetric[name[Schouten, cd], {-vb, -vb}, cd];
  Scan[defSymmetric[name[#, cd], {xAct`xTensor`Labels, -vb, -vb}, cd] &, {SchoutenCC, EinsteinCC}];
  If[!xAct`xTensor`TorsionQ[cd], defSymmetric[name[SymRiemann, cd], Table[-vb, {4}], cd]];
  xAct`xPert`DefMetricPerturbation[g, name[xAct`xPert`Perturbation, g], name[xAct`xPert`PerturbationParameter, g]];
  SymCovDQ[cd] = option[SymCovDQ, options, False]];

End[];
EndPackage[];
