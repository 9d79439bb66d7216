(* A stand-in for xTensor, written from its documented behaviour. It has the accessors that Invar
   calls and the automatic rules that Invar's results meet. It does no canonicalisation. *)

BeginPackage["xAct`xPerm`"];
xAct`xPerm`Cycles;
System`Symmetric; System`Antisymmetric;
{RiemannSymmetric, GenSet, StrongGenSet, Images, Perm, Rules, ID, Group, Orbit, Search, RandomPerm, CanonicalPerm};
EndPackage[];

BeginPackage["xAct`xTensor`"];

{DefManifold, DefMetric, DefCovD, DefTensor, DefConstantSymbol, $DefInfoQ, $Metrics, $Tensors, $RiemannSign,
  $RicciSign, AIndexQ, CovDOfMetric, CovDQ, CurvatureRelations, DimOfVBundle, Einstein, FlatMetric,
  FlatMetricQ, GiveSymbol, IndicesOfVBundle, InducedFrom, Kretschmann, MasterOf, MetricOfCovD, MetricQ,
  MetricsOfVBundle, Ricci, RicciScalar, Riemann, Scalar, ScalarFunctionQ, SignDetOfMetric, TFRicci,
  TensorID, Torsion, TorsionQ, VBundleOfMetric, Weyl, Zero, delta, epsilon, xTensorQ,
  Christoffel, ConstantSymbolQ, DefInertHead, DefParameter, DefScalarFunction, Gdelta, InertHeadQ, LI, Labels,
  LieD, PD, ParamD, SlotsOfTensor, SymmetryGroupOfTensor, VBundleOfIndex, WeightOfTensor};

(* Names that are only taken. *)
{RiemannToWeyl, WeylToRiemann, RicciToTFRicci, TFRicciToRicci, RicciToEinstein, EinsteinToRicci,
  ContractMetric, ToCanonical, Simplification, SortCovDs, CommuteCovDs, ContractCurvature, Metric,
  Curvature, CovD, Tensor, Monomial, Basis, Symmetry, Sym, Free, Dummy, Pair, Up, Down, Inv, LC,
  Determinant, Validate, IndexList};

Begin["`Private`"];

$Metrics = $Tensors = {};
$RiemannSign = $RicciSign = 1;

DefMetric::old = "There is already a metric in `1`.";

xTensorQ[_] = CovDQ[_] = InertHeadQ[_] = False;
xTensorQ[delta] = xTensorQ[Gdelta] = CovDQ[PD] = True;
WeightOfTensor[_] = 0;
ScalarFunctionQ[f_] := Head[f] === Symbol && !MatchQ[f, Plus | Times] && MemberQ[Attributes[f], NumericFunction];
ConstantSymbolQ[x_] := Head[x] === Symbol && MemberQ[Attributes[x], Constant];
TensorID[_] = {};
MasterOf[_] = MetricOfCovD[_] = Null;
MetricQ[g_] := MemberQ[$Metrics, g];
MetricsOfVBundle[vb_] := Select[$Metrics, VBundleOfMetric[#] === vb &];

(* x$12 is an index when x is one. *)
bundleOfName[_] = Null;
VBundleOfIndex[index_] := With[{up = Replace[index, -x_ :> x]},
  If[Head[up] === Symbol, bundleOfName[StringReplace[SymbolName[up], RegularExpression["[$][0-9]+$"] -> ""]]]];
AIndexQ[index_] := VBundleOfIndex[index] =!= Null;

(* The bundle of a product manifold also takes the indices of its factors. *)
AIndexQ[index_, vb_] := MemberQ[Append[factorsOf[vb], vb], VBundleOfIndex[index]];

(* Names are glued and looked up at each call, in the contexts of the moment. *)
GiveSymbol[kind_, owner_] := Symbol[SymbolName[kind] <> SymbolName[owner]];
accessor[kind_] := (kind[owner_Symbol] := GiveSymbol[kind, owner]);
Scan[accessor, {Riemann, Ricci, RicciScalar, Weyl, TFRicci, Einstein, Kretschmann, epsilon}];

tangent[manifold_] := Symbol["Tangent" <> SymbolName[manifold]];

(* size is a dimension, or the list of the factors. *)
DefManifold[manifold_, size_, indices_] := With[{vb = tangent[manifold]},
  factorsOf[vb] = If[ListQ[size], tangent /@ size, {}];
  DimOfVBundle[vb] = If[ListQ[size], Total[DimOfVBundle /@ factorsOf[vb]], size];
  IndicesOfVBundle[vb] = {indices, {}};
  Scan[(bundleOfName[SymbolName[#]] = vb) &, indices];];

DefTensor[tensor_[indices___], _, rest___] := (
  xTensorQ[tensor] = True;
  AppendTo[$Tensors, tensor];
  SlotsOfTensor[tensor] = slot /@ {indices};
  WeightOfTensor[tensor] = option[WeightOfTensor, Cases[{rest}, _Rule], 0];
  SymmetryGroupOfTensor[tensor] =
    group[First[Append[DeleteCases[{rest}, _Rule], xAct`xPerm`GenSet[]]], {indices}];);

slot[index_] := Which[Head[index] === LI, Labels, Head[index] === Symbol, VBundleOfIndex[index], True, -VBundleOfIndex[index]];

group[symmetry_, indices_] := xAct`xPerm`StrongGenSet[{}, If[Head[symmetry] === xAct`xPerm`GenSet, symmetry,
  xAct`xPerm`GenSet @@ generators[Head[symmetry], slotNumber[#, indices] & /@ First[symmetry], xAct`xPerm`Cycles]]];

slotNumber[slot_, indices_] := If[IntegerQ[slot], slot, Position[indices, slot, {1}][[1, 1]]];

generators[kind_, slots_, cycles_] := Switch[kind,
  Symmetric, cycles /@ Partition[slots, 2, 1],
  Antisymmetric, -(cycles /@ Partition[slots, 2, 1]),
  xAct`xPerm`RiemannSymmetric, {cycles[slots[[{1, 3}]], slots[[{2, 4}]]], -cycles[slots[[{1, 2}]]], -cycles[slots[[{3, 4}]]]}];

DefInertHead[head_] := (InertHeadQ[head] = True;);

DefScalarFunction[f_] := (ScalarFunctionQ[f] = True;);

DefParameter[_] := Null;

DefConstantSymbol[symbol_] := SetAttributes[symbol, Constant];

option[name_, options_, default_] := Replace[name, Append[options, _ -> default]];

defCurvature[kind_, owner_] := With[{head = GiveSymbol[kind, owner]},
  xTensorQ[head] = True;
  AppendTo[$Tensors, head];
  TensorID[head] = {kind, owner};
  MasterOf[head] = owner];

DefCovD[cd_[_], options___] := (
  CovDQ[cd] = True;
  TorsionQ[cd] = option[Torsion, Cases[{options}, _Rule], False];
  Scan[defCurvature[#, cd] &, {Riemann, Ricci, Christoffel}];
  TensorID[GiveSymbol[Christoffel, cd]] = {Christoffel, cd, PD};
  cd[i_][sum_Plus] := cd[i] /@ sum;
  cd[i_][x_ y_] := cd[i][x] y + x cd[i][y];
  cd[_][_?constantQ] := 0;);

DefMetric[sign_, g_[-a_, _], cd_, rest___] := With[{options = Cases[{rest}, _Rule]},
  If[MetricsOfVBundle[VBundleOfIndex[a]] =!= {}, Message[DefMetric::old, VBundleOfIndex[a]]];
  AppendTo[$Metrics, g];
  xTensorQ[g] = True;
  DefCovD[cd[-a], Sequence @@ options];
  MetricOfCovD[cd] = g;
  CovDOfMetric[g] = cd;
  SignDetOfMetric[g] = sign;
  VBundleOfMetric[g] = VBundleOfIndex[a];
  FlatMetricQ[g] = option[FlatMetric, options, False];
  InducedFrom[g] = option[InducedFrom, options, Null];
  Scan[defCurvature[#, cd] &, {RicciScalar, Weyl, TFRicci, Einstein, Kretschmann}];
  defCurvature[epsilon, g];
  g[i_Symbol, -j_Symbol] := delta[-j, i];
  g[-i_Symbol, j_Symbol] := delta[-i, j];
  If[option[CurvatureRelations, options, True], defRelations[Riemann[cd], Ricci[cd], RicciScalar[cd]]];
  afterDefMetric[cd, options];];

defRelations[riemann_, ricci_, scalar_] := (
  riemann[a_, b_, c_, d_] /; b === -d := $RicciSign ricci[a, c];
  riemann[a_, b_, c_, d_] /; a === -c := $RicciSign ricci[b, d];
  riemann[a_, b_, c_, d_] /; a === -d := -$RicciSign ricci[b, c];
  riemann[a_, b_, c_, d_] /; b === -c := -$RicciSign ricci[a, d];
  ricci[a_, b_] /; a === -b := scalar[]);

delta[-i_Symbol, i_Symbol] := DimOfVBundle[VBundleOfIndex[i]];

constantQ[x_] := NumericQ[x] || ConstantSymbolQ[x];

Scalar[sum_Plus] := Scalar /@ sum;
Scalar[k_?constantQ x_] := k Scalar[x];
Scalar[field_Symbol[]] := field[];

(* An undeclared head has no indices that xTensor can see. *)
Scalar[product_Times] /; !xTensorQ[Head[First[product]]] && Head[Head[First[product]]] === Symbol := Scalar /@ product;

End[];
EndPackage[];
