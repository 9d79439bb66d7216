(* A stand-in for xTensor 1.1.3. It has the accessors that Invar calls, with their messages and side
   effects, and the automatic rules that Invar's results meet. It does no canonicalisation. *)

BeginPackage["xAct`xPerm`"];
xAct`xPerm`Cycles;
System`Symmetric; System`Antisymmetric;
{RiemannSymmetric, GenSet, StrongGenSet, Images, Perm, Rules, ID, Group, Orbit, Search, RandomPerm, CanonicalPerm};
EndPackage[];

BeginPackage["xAct`xTensor`"];

{DefConstantSymbol, DefCovD, DefInertHead, DefManifold, DefMetric, DefParameter, DefScalarFunction, DefTensor,
  $AbstractIndices, $ConstantSymbols, $DefInfoQ, $Metrics, $RicciSign, $RiemannSign, $Tensors, $epsilonSign,
  AbstractIndexQ, AIndexQ, ConstantSymbolQ, CovDQ, FlatMetricQ, InertHeadQ, MetricQ, ParameterQ, ScalarFunctionQ,
  TorsionQ, xTensorQ, CovDOfMetric, DimOfVBundle, GiveSymbol, IndicesOfVBundle, InducedFrom, MasterOf,
  MetricOfCovD, MetricsOfVBundle, ServantsOf, SignDetOfMetric, SlotsOfTensor, SymmetryGroupOfTensor, TensorID,
  VBundleOfIndex, VBundleOfMetric, WeightOfTensor, epsilonOrientation,
  Basis, Christoffel, Determinant, Einstein, Gdelta, Kretschmann, Ricci, RicciScalar, Riemann, TFRicci, Tetra,
  Torsion, Weyl, Zero, delta, epsilon,
  AIndex, AnyIndices, DummyIn, CurvatureRelations, Dagger, FlatMetric, LI, Labels, LieD, Master, OrthogonalTo, PD, ParamD, Scalar,
  ValidateSymbol};

(* Names that are only taken. *)
{RiemannToWeyl, WeylToRiemann, RicciToTFRicci, TFRicciToRicci, RicciToEinstein, EinsteinToRicci,
  ContractMetric, ToCanonical, Simplification, SortCovDs, CommuteCovDs, ContractCurvature, Metric,
  Curvature, CovD, Tensor, Monomial, Symmetry, Sym, Free, Dummy, Pair, Up, Down, Inv, LC,
  Validate, IndexList};

Begin["`Private`"];

$ConstantSymbols = $Metrics = $Tensors = bundles = {};
$RiemannSign = $RicciSign = $epsilonSign = 1;

DefMetric::old = "There is already a metric in `1`.";
ValidateSymbol::protected = "`1` is protected.";
ValidateSymbol::used = "`1` is taken.";
General::unknown = "xTensor knows nothing of `1`.";

(* Accessors *)

AbstractIndexQ[_] = xTensorQ[_] = CovDQ[_] = InertHeadQ[_] = ParameterQ[_] = False;
xTensorQ[delta] = xTensorQ[Gdelta] = xTensorQ[Basis] = xTensorQ[Zero] = CovDQ[PD] = True;
WeightOfTensor[delta] = WeightOfTensor[Gdelta] = WeightOfTensor[Basis] = WeightOfTensor[Zero] = 0;
MasterOf[_] = MetricOfCovD[PD] = Null;
TensorID[_] = ServantsOf[_] = {};
TorsionQ[PD] = False;
ScalarFunctionQ[f_] := Head[f] === Symbol && !MatchQ[f, Plus | Times] && MemberQ[Attributes[f], NumericFunction];
ConstantSymbolQ[x_] := Head[x] === Symbol && MemberQ[Attributes[x], Constant];
MetricQ[g_] := MemberQ[$Metrics, g];
$AbstractIndices := Flatten[IndicesOfVBundle /@ bundles];

(* What has not been defined is an error. *)
reject[accessor_, argument_] := Throw[Message[MessageName[accessor, "unknown"], argument]];
rejectOthers[accessor_] := (accessor[other_] := reject[accessor, other]);
Scan[rejectOthers, {CovDOfMetric, DimOfVBundle, IndicesOfVBundle, InducedFrom, MetricOfCovD, MetricsOfVBundle,
  SignDetOfMetric, SlotsOfTensor, SymmetryGroupOfTensor, TorsionQ, VBundleOfMetric, WeightOfTensor}];

(* x$12 is an index when x is one. The answer is stored on the symbol asked about, whatever it is. *)
stem[symbol_] := (stem[symbol] ^= ToExpression[StringReplace[ToString[symbol], RegularExpression["[$].*"] -> ""]]);
up[index_] := Replace[index, -x_ :> x];
AIndexQ[index_] := Head[up[index]] === Symbol && AbstractIndexQ[stem[up[index]]];
VBundleOfIndex[index_] := If[AIndexQ[index], VBundleOfIndex[stem[up[index]]], Message[VBundleOfIndex::unknown, index]];

(* The bundle of a product manifold also takes the indices of its factors. *)
AIndexQ[index_, vb_] := AIndexQ[index] && MemberQ[Append[factorsOf[vb], vb], VBundleOfIndex[index]];

(* Names are glued and looked up at each call, in the contexts of the moment. That creates them. *)
DummyIn[bundle_] := Unique[Last[First[IndicesOfVBundle[bundle]]]];

GiveSymbol[kind_, owner_] := Symbol[If[kind === Determinant, "Det", SymbolName[kind]] <> ToString[owner]];
glues[kind_, ownerQ_] := (kind[owner_] := If[ownerQ[owner], GiveSymbol[kind, owner], reject[kind, owner]]);
Scan[glues[#, CovDQ] &, {Riemann, Ricci}];
Scan[glues[#, CovDQ[#] && MetricOfCovD[#] =!= Null &] &, {RicciScalar, Weyl, TFRicci, Einstein, Kretschmann}];
glues[epsilon, MetricQ];

(* Definitions *)

(* A built-in capital letter is allowed. *)
validate[symbol_] := Which[
  AbstractIndexQ[symbol] || xTensorQ[symbol] || CovDQ[symbol], Throw[Message[ValidateSymbol::used, symbol]],
  StringLength[SymbolName[symbol]] > 1 && MemberQ[Attributes[symbol], Protected],
    Throw[Message[ValidateSymbol::protected, symbol]]];

option[name_, options_, default_] := Replace[name, Append[Cases[options, _Rule], _ -> default]];

tangent[manifold_] := Symbol["Tangent" <> SymbolName[manifold]];

(* size is a dimension, or the list of the factors. *)
DefManifold[manifold_, size_, indices_] := Catch[With[{vb = tangent[manifold]},
  Scan[validate, Prepend[indices, manifold]];
  factorsOf[vb] = If[ListQ[size], tangent /@ size, {}];
  DimOfVBundle[vb] = If[ListQ[size], Total[DimOfVBundle /@ factorsOf[vb]], size];
  IndicesOfVBundle[vb] = {indices, {}};
  MetricsOfVBundle[vb] = {};
  AppendTo[bundles, vb];
  Scan[defIndex[#, vb] &, indices]]];

(* Upvalues, so that a symbol is no index while it is the variable of a Do. *)
defIndex[index_, vb_] := (AbstractIndexQ[index] ^= True; VBundleOfIndex[index] ^= vb);

DefTensor[tensor_[indices___], _, rest___] := Catch[
  validate[tensor];
  register[tensor, slot /@ {indices}, option[Master, {rest}, Null], {}];
  WeightOfTensor[tensor] = option[WeightOfTensor, {rest}, 0];
  SymmetryGroupOfTensor[tensor] = group[First[Append[DeleteCases[{rest}, _Rule], xAct`xPerm`GenSet[]]], {indices}];
  Scan[setOrthogonal[tensor, {indices}, #] &, option[OrthogonalTo, {rest}, {}]];
  afterDefTensor[tensor, {rest}];
  If[option[Dagger, {rest}, Real] === Complex, defConjugate[tensor]];];

(* As in xTensor, all that is kept of the option is a rule. *)
setOrthogonal[tensor_, indices_, vector_[index_]] := With[{slot = slotNumber[-index, indices]},
  tensor /: tensor[used___] vector[other_] := 0 /; {used}[[slot]] === -other];

register[tensor_, slots_, master_, id_] := (
  xTensorQ[tensor] = True;
  AppendTo[$Tensors, tensor];
  SlotsOfTensor[tensor] = slots;
  WeightOfTensor[tensor] = 0;
  SymmetryGroupOfTensor[tensor] = group[xAct`xPerm`GenSet[], {}];
  TensorID[tensor] = id;
  MasterOf[tensor] = master;
  If[master =!= Null, ServantsOf[master] = Append[ServantsOf[master], tensor]]);

(* The real name ends in a dagger. *)
defConjugate[tensor_] := With[{conjugate = Symbol[SymbolName[tensor] <> "Dagger"]},
  register[conjugate, SlotsOfTensor[tensor], tensor, {}];
  Dagger[tensor] = conjugate];

slot[index_] := Switch[index, _LI, Labels, -_LI, -Labels, _AnyIndices, index, _Symbol, VBundleOfIndex[index], _, -VBundleOfIndex[-index]];

group[symmetry_, indices_] := xAct`xPerm`StrongGenSet[{}, If[Head[symmetry] === xAct`xPerm`GenSet, symmetry,
  xAct`xPerm`GenSet @@ generators[Head[symmetry], slotNumber[#, indices] & /@ First[symmetry], xAct`xPerm`Cycles]]];

slotNumber[slot_, indices_] := If[IntegerQ[slot], slot, Position[indices, slot, {1}][[1, 1]]];

generators[kind_, slots_, cycles_] := Switch[kind,
  Symmetric, cycles /@ Partition[slots, 2, 1],
  Antisymmetric, -(cycles /@ Partition[slots, 2, 1]),
  xAct`xPerm`RiemannSymmetric, {cycles[slots[[{1, 3}]], slots[[{2, 4}]]], -cycles[slots[[{1, 2}]]], -cycles[slots[[{3, 4}]]]}];

DefInertHead[head_] := Catch[validate[head]; InertHeadQ[head] = True;];

DefScalarFunction[f_] := Catch[validate[f]; ScalarFunctionQ[f] = True;];

DefParameter[parameter_] := Catch[validate[parameter]; ParameterQ[parameter] = True;];

DefConstantSymbol[symbol_] := Catch[validate[symbol]; AppendTo[$ConstantSymbols, symbol]; SetAttributes[symbol, Constant]];

defCurvature[kind_, owner_, vb_, rank_] := register[GiveSymbol[kind, owner], Table[-vb, {rank}], owner, {kind, owner}];

DefCovD[cd_[-a_], options___] := With[{vb = VBundleOfIndex[a]},
  CovDQ[cd] = True;
  MetricOfCovD[cd] = Null;
  TorsionQ[cd] = option[Torsion, {options}, False];
  MapThread[defCurvature[#1, cd, vb, #2] &, {{Christoffel, Riemann, Ricci}, {3, 4, 2}}];
  TensorID[GiveSymbol[Christoffel, cd]] = {Christoffel, cd, PD};
  cd[i_][sum_Plus] := cd[i] /@ sum;
  cd[i_][x_ y_] := cd[i][x] y + x cd[i][y];
  cd[_][_?constantQ] := 0;];

DefMetric[sign_, g_[-a_, _], cd_, options___] := Catch[With[{vb = VBundleOfIndex[a]},
  Scan[validate, {g, cd}];
  If[MetricsOfVBundle[vb] =!= {}, Message[DefMetric::old, vb]];
  register[g, {-vb, -vb}, Null, {}];
  AppendTo[$Metrics, g];
  MetricsOfVBundle[vb] = Append[MetricsOfVBundle[vb], g];
  DefCovD[cd[-a], options];
  MetricOfCovD[cd] = MasterOf[cd] = g;
  CovDOfMetric[g] = cd;
  SignDetOfMetric[g] = sign;
  VBundleOfMetric[g] = vb;
  FlatMetricQ[g] = option[FlatMetric, {options}, False];
  InducedFrom[g] = option[InducedFrom, {options}, Null];
  epsilonOrientation[g, AIndex] = $epsilonSign;
  MapThread[defCurvature[#1, cd, vb, #2] &, {{RicciScalar, Weyl, TFRicci, Einstein, Kretschmann}, {0, 4, 2, 2, 0}}];
  defCurvature[epsilon, g, vb, Replace[DimOfVBundle[vb], Except[_Integer] -> 2]];
  register[GiveSymbol[Determinant, g], {}, g, {Determinant, g, AIndex}];
  WeightOfTensor[GiveSymbol[Determinant, g]] = 2 AIndex;
  If[DimOfVBundle[vb] === 4, defTetra[GiveSymbol[Tetra, g], g, vb]];
  g[i_Symbol, -j_Symbol] := delta[-j, i];
  g[-i_Symbol, j_Symbol] := delta[-i, j];
  If[option[CurvatureRelations, {options}, True], defRelations[Riemann[cd], Ricci[cd], RicciScalar[cd]]];
  afterDefMetric[g, cd, vb, {options}];]];

(* It has no TensorID, and its conjugate evaluates to it. *)
defTetra[tetra_, g_, vb_] := (
  register[tetra, Table[-vb, {4}], g, {}];
  With[{conjugate = defConjugate[tetra]}, conjugate[a_, b_, c_, d_] := tetra[a, d, c, b]]);

(* Automatic rules *)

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
Scalar[field_Symbol?xTensorQ[] x_] := field[] Scalar[x];
Scalar[field_Symbol?xTensorQ[]] := field[];

End[];
EndPackage[];
