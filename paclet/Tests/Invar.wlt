(* Invar without xTensor. Run it in a fresh kernel.
   Expected values marked "paper" are from Martin-Garcia, Portugal and Manssur, Comput. Phys. Commun.
   177 (2007) 640, and those marked "Invar 2" from the manual of xAct`Invar`. *)

VerificationTest[Needs["Invar`"], Null, TestID -> "loads without a message"]

VerificationTest[RiemannSimplify[0]; {NameQ["Scalar"], NameQ["Riemann"], NameQ["RicciCD"]},
  {False, False, False}, TestID -> "creates no name that it does not return"]

VerificationTest[Select[Names["Invar`*"], !StringQ[ToExpression[# <> "::usage"]] &], {},
  TestID -> "every name has a usage message"]

VerificationTest[
  Select[Names["Invar`*"], !StringContainsQ[#, "$"] && !MatchQ[SyntaxInformation @@ {Symbol[#]}, {"ArgumentsPattern" -> _List, ___}] &],
  {}, TestID -> "every function has syntax information"]

(* The paper *)

VerificationTest[
  expr = epsilon[a,b,c,d]*
      R[-a,-b,e,f]*R[-c,-e,-f,g]*R[-d,h,i,j]*R[-g,-i]*R[-h,-j]+
      1/8*(epsilon[a,b,c,d]*R[-a,-b,e,f]*R[-c,-d,-e,-f])*
      (R[g,h,i,j]*R[-g,-i]*R[-h,-j]);
  RiemannSimplify[ expr ],
  0, TestID -> "paper: first listing"]

VerificationTest[
  printed = {};
  Block[{Print = AppendTo[printed, #] &},
    Do [ If [ InvSimplify[ DualRInv[3,i] ] == DualRInv[3,i],
              Print[ DualRInv[3,i] -> InvToRiemann[ DualRInv[3,i] ] ]
            ],
         { i, MaxDualIndex[ 3 ] } ]];
  RiemannToInv[printed],
  {DualRInv[3, 2] -> DualRInv[3, 2], DualRInv[3, 13] -> DualRInv[3, 13]},
  TestID -> "paper: second listing, whose loop variable must not become an index"]

VerificationTest[{MaxIndex /@ {1, 3, 7}, MaxDualIndex /@ {1, 5}}, {{1, 9, 16532}, {1, 2582}}, TestID -> "paper: table 2, column A"]

VerificationTest[Table[Length[Invs[level, 4]], {level, 4}], {38, 15, 4, 3}, TestID -> "paper: table 2, degree 4"]

VerificationTest[{Invs[4, 3], DualInvs[4, 3]},
  {{RInv[3, 1], RInv[3, 2], RInv[3, 5]}, {DualRInv[3, 2], DualRInv[3, 13]}}, TestID -> "paper: table 3"]

VerificationTest[InvSimplify[RInv[6, 246] - RInv[6, 243] - RInv[6, 245], 2], 0, TestID -> "paper: step B"]

VerificationTest[Expand[InvSimplify[4 RInv[6, 11] + 16 RInv[6, 19] + 4 RInv[6, 23], "Sign" -> sigma]],
  sigma DualRInv[3, 2]^2, TestID -> "paper: step D with a symbolic sign"]

VerificationTest[InvSimplify[NarlikarKarmarkar["J3"]], -DualRInv[2, 2]^2/16, TestID -> "paper: J3"]

(* Levels and settings *)

VerificationTest[InvSimplify[RInv[2, 3], #] & /@ {1, "Permutation", 2, "Cyclic", "cyclic", 5, 6},
  {RInv[2, 3], RInv[2, 3], RInv[2, 2]/2, RInv[2, 2]/2, RInv[2, 2]/2, RInv[2, 2]/2, RInv[2, 2]/2},
  TestID -> "levels by integer and by name"]

VerificationTest[Length[RInvs[#, {0, 0, 2}]] & /@ {"Permutation", "Cyclic", "Bianchi", "Commutation", "Dimension", 2, 5},
  {99, 48, 27, 15, 10, 15, 10}, TestID -> "Invar 2: the six levels"]

VerificationTest[Block[{$InvSimplifyLevel = 1}, InvSimplify[RInv[2, 3]]], RInv[2, 3], TestID -> "$InvSimplifyLevel"]

VerificationTest[{RiemannSimplify[RInv[2, 1]], Block[{$CurvatureRelations = False}, RiemannSimplify[RInv[1, 1]]],
    RiemannSimplify[RInv[1, 1], 4, False], InvToRiemann[RInv[1, 1], False]},
  Prepend[Table[Scalar[RiemannCD[a, b, -a, -b]], {3}], Scalar[RicciCD[a, b] RicciCD[-a, -b]]],
  TestID -> "$CurvatureRelations"]

VerificationTest[
  gaussBonnet = R[]^2 - 4 R[a, b] R[-a, -b] + R[a, b, c, d] R[-a, -b, -c, -d];
  InvSimplify[gaussBonnet, "Dimension" -> #] & /@ {3, 4, n},
  Prepend[Table[RInv[1, 1]^2 - 4 RInv[2, 1] + RInv[2, 2], {2}], 0], TestID -> "the dimension is an option"]

VerificationTest[
  SetOptions[InvSimplify, "Dimension" -> 3];
  {InvSimplify[gaussBonnet], SetOptions[InvSimplify, "Dimension" -> Automatic]}[[1]],
  0, TestID -> "SetOptions"]

VerificationTest[{RiemannToInv[R[], "RicciSign" -> -1], InvToRiemann[RInv[1, 1], "RicciSign" -> -1]},
  {-RInv[1, 1], -RicciScalarCD[]}, TestID -> "the sign of the Ricci tensor is an option"]

VerificationTest[InvSimplify[CD[a]@CD[-c]@R[-a, -b] R[b, c] - CD[-c]@CD[a]@R[-a, -b] R[b, c], "RiemannSign" -> #] & /@ {1, -1},
  {-RInv[3, 1] - RInv[3, 2], RInv[3, 1] + RInv[3, 2]}, TestID -> "the commutator follows the sign of the Riemann tensor"]

(* Labels and permutations *)

VerificationTest[InvSimplify /@ {RInv[2, 3], RInv[{0, 0}, 3], RInv[g][{0, 0}, 3]},
  {RInv[2, 2], RInv[{0, 0}, 2], RInv[g][{0, 0}, 2]}/2, TestID -> "a label keeps its form"]

VerificationTest[InvSimplify[{RInv[g][{0, 0}, 3], RInv[h][{0, 0}, 3]}],
  {RInv[g][{0, 0}, 2]/2, RInv[h][{0, 0}, 3]}, {InvSimplify::foreign}, TestID -> "only xTensor can describe a second metric"]

VerificationTest[RiemannSimplify[RInv[g][{0, 0}, 3] - RInv[g][{0, 0}, 2]/2, 6, True, g], 0, TestID -> "the long form of Invar 2"]

VerificationTest[InvToPerm[RInv[2, 1]], RPerm[{{0, 0}, 0}, Cycles[{{2, 3}, {4, 5}, {6, 7}}]], TestID -> "InvToPerm"]

VerificationTest[
  labels = {RInv[3, 2], DualRInv[3, 13], RInv[{0, 2}, 3]};
  {PermToInv[InvToPerm[labels]], RiemannToInv[InvToRiemann[labels]], RiemannToPerm[PermToRiemann[InvToPerm[labels]]]},
  {labels, labels, InvToPerm[labels]}, TestID -> "every conversion has an inverse"]

VerificationTest[{RInvRules[2, 2], RInvRules["Cyclic", {0, 0}], RInvRules[g][2, 2], DualRInvRules[2, 1]},
  {{RInv[2, 3] -> RInv[2, 2]/2}, {RInv[{0, 0}, 3] -> RInv[{0, 0}, 2]/2},
   {RInv[g][{0, 0}, 3] -> RInv[g][{0, 0}, 2]/2}, {DualRInv[1, 1] -> 0}}, TestID -> "the reducing equations"]

VerificationTest[{RInvs[6, {0, 0}], RInvs[g][6, 1], DualRInvs[g][6, {0, 0}], Length[RInvs[5, 3, n]]},
  {{RInv[{0, 0}, 1], RInv[{0, 0}, 2]}, {RInv[g][{0}, 1]}, {DualRInv[g][{0, 0}, 2]}, 5}, TestID -> "RInvs"]

VerificationTest[{InvarCases[6], InvarCases[6, 2], InvarDualCases[4], Length[InvarCases[]], Length[InvarDualCases[]]},
  {{{0, 0, 0}, {0, 2}, {1, 1}, {4}}, {{0, 2}, {1, 1}}, {{0, 0}, {2}}, 48, 15}, TestID -> "cases"]

VerificationTest[{MaxIndex[{0, 1, 3}], MaxDualIndex[{1, 3}]}, {3099, 920}, TestID -> "Invar 2: counts of cases"]

VerificationTest[
  draw[] := (SeedRandom[7]; Table[RandomRiemannMonomial[{0, 0, 2}], {2}]);
  drawn = draw[];
  {drawn === draw[], Length[Union[drawn]], FreeQ[RiemannToInv[drawn], RiemannCD | RicciCD | CD]},
  {True, 2, True}, TestID -> "random monomials follow SeedRandom, and are scalars"]

VerificationTest[MakeBoxes[DualRInv[3, 13], StandardForm],
  InterpretationBox[SubscriptBox["D", RowBox[{"3", ",", "13"}]], DualRInv[3, 13]],
  TestID -> "a label shows as a subscripted letter, and copies back"]

VerificationTest[MakeBoxes[RInv[g][{0, 2}, 3], TraditionalForm],
  InterpretationBox[SubscriptBox["I", RowBox[{RowBox[{"{", RowBox[{"0", ",", "2"}], "}"}], ",", "3"}]], RInv[g][{0, 2}, 3]],
  TestID -> "so does a label with a metric"]

VerificationTest[N[RInv[3, 2]/2], 0.5 RInv[3, 2], TestID -> "N leaves a label's numbers exact"]

VerificationTest[With[{labels = {RInv[g][{0}, 1], DualRInv[g][{0, 0}, 2], InvToPerm[RInv[g][{0, 0}, 1]]}},
    {N[labels], N[labels, 30]} === {labels, labels}], True, TestID -> "also when it names a metric"]

(* Tensors *)

VerificationTest[RiemannToRicci[R[a, b, -a, c] T[-b] + R[a, -a] T[c]], R[b, c] T[-b] + R[] T[c], TestID -> "RiemannToRicci"]

VerificationTest[RiemannSimplify[R[a, b, c, d] R[-a, -c, -b, -d]], Scalar[R[a, b, c, d] R[-a, -b, -c, -d]]/2,
  TestID -> "a result uses the input's names"]

VerificationTest[With[{result = RiemannSimplify[R[a, b, c, d] R[-a, -b, e, f] R[-c, -d, h, i] R[-e, -f, -h, -i]]},
    {FreeQ[result, epsilon], FreeQ[result, epsilong | RicciCD | RicciScalarCD]}],
  {False, True}, TestID -> "and their companions"]

VerificationTest[InvSimplify[{W[a, b, c, d] C[-a, -b, -c, -d], TFRicciCD[a, b] TFRicciCD[-a, -b], g[a, b] EinsteinCD[-a, -b],
    SchoutenCD[a, b] delta[-a, -b], KretschmannCD[]}],
  {RInv[2, 2] - 2 RInv[2, 1] + RInv[1, 1]^2/3, RInv[2, 1] - RInv[1, 1]^2/4, -RInv[1, 1], RInv[1, 1]/6, RInv[2, 2]},
  TestID -> "Weyl, trace-free Ricci, Einstein, Schouten, Kretschmann, metric and delta"]

VerificationTest[RiemannSimplify[KretschmannCD[], "Output" -> "Weyl"],
  Scalar[WeylCD[a, b, c, d] WeylCD[-a, -b, -c, -d]] + 2 Scalar[TFRicciCD[a, b] TFRicciCD[-a, -b]] + RicciScalarCD[]^2/6,
  TestID -> "output in Weyl form"]

VerificationTest[RiemannSimplify[EulerInvariant[2] + CarminatiMcLenaghan["R1"], "Output" -> "Inv", "Vacuum" -> True], RInv[2, 2],
  TestID -> "vacuum"]

VerificationTest[RiemannSimplify[CD[a]@CD[b]@R[-a, -b] - CD[a]@CD[-a]@R[]/2], 0, TestID -> "the contracted Bianchi identity"]

VerificationTest[RiemannSimplify[CD[a, b]@R[-a, -b] - CD[a, -a]@R[]/2], 0, TestID -> "a symmetrised derivative"]

VerificationTest[{InvSimplify[R^2 - 4 R[a, b] R[-a, -b]], RiemannToInv[Exp[RicciScalarCD]]},
  {RInv[1, 1]^2 - 4 RInv[2, 1], Exp[RInv[1, 1]]}, {InvSimplify::bare, RiemannToInv::bare},
  TestID -> "the scalar curvature without its brackets"]

VerificationTest[
  {InvSimplify[R RInv[2, 1]], SetAttributes[R, Constant]; InvSimplify[R R[a, -a]], ClearAttributes[R, Constant]},
  {R RInv[2, 1], R RInv[1, 1], Null}, TestID -> "R is a constant if it is alone, or is declared one"]

VerificationTest[InvSimplify[DualRInv[{1, 3}, 3], #] & /@ {"Bianchi", "Commutation"}, {DualRInv[{1, 3}, 1]/2, 0},
  TestID -> "Invar 2: a dual with derivatives"]

VerificationTest[With[{generators = Invs[4, 8]}, {Union[Head /@ generators], InvSimplify[generators] === generators}],
  {{RPerm}, True}, TestID -> "generators past the tables are permutations"]

(* What is carried through *)

VerificationTest[InvSimplify[{RInv[2, 3] == x, {RInv[2, 3] -> y}, "text", {}}],
  {RInv[2, 2]/2 == x, {RInv[2, 2]/2 -> y}, "text", {}}, TestID -> "lists, equations and rules"]

VerificationTest[InvSimplify[RInv[2, 3] -> 0], RInv[2, 2]/2 -> 0, TestID -> "a rule in first place is not an option"]

VerificationTest[InvSimplify[-2^200/3^100 RInv[2, 3]], -2^199/3^100 RInv[2, 2], TestID -> "big numbers are exact"]

VerificationTest[
  coefficients = {1 + 2 I, 0.5 + 2. I, Sqrt[2] Pi, Sin[0.3 x], \[Alpha], \[ScriptA], C[1], R[t], g[x]};
  InvSimplify[coefficients (RInv[2, 3] + RInv[2, 2]/2)], coefficients RInv[2, 2],
  TestID -> "complex and other coefficients"]

VerificationTest[InvSimplify[{0.1, -2., 1.5`40, 2.5*^-20} RInv[2, 2]], {1/10, -2, 3/2, 25/10^21} RInv[2, 2],
  TestID -> "a decimal is the fraction that it spells"]

VerificationTest[
  reals = {1.5, 1.5`40, 1.5`20, 1.5 + 2. I, 1.5`30 + 2`30 I};
  Precision /@ First /@ InvSimplify[unknown /@ reals], Precision /@ reals, TestID -> "equal reals keep their own precisions"]

VerificationTest[InvSimplify[0.1 RInv[2, 3] - RInv[2, 2]/20], 0, TestID -> "so it cancels exactly"]

VerificationTest[InvSimplify[Sqrt[2 RInv[2, 3]] + Exp[RInv[2, 3]] + 1/(1 + 2 RInv[2, 3]) + unknown[RInv[2, 3], 1.25]],
  Sqrt[RInv[2, 2]] + Exp[RInv[2, 2]/2] + 1/(1 + RInv[2, 2]) + unknown[RInv[2, 2]/2, 1.25], TestID -> "scalars inside functions"]

VerificationTest[InvSimplify[2 RInv[2, 3] Hold[1 + 1, Print[x + x], Abort[]]], RInv[2, 2] Hold[1 + 1, Print[x + x], Abort[]],
  TestID -> "held code is neither run nor rewritten"]

VerificationTest[InvSimplify[2 RInv[2, 3] Hold[1.5 + 1.5`40, Abort[]]], RInv[2, 2] Hold[1.5 + 1.5`40, Abort[]], TestID -> "nor if it holds reals"]

VerificationTest[InvSimplify[2 RInv[2, 3] + HoldForm[RInv[2, 3]]], RInv[2, 2] + HoldForm[RInv[2, 3]],
  TestID -> "held curvature is left alone"]

VerificationTest[InvSimplify[2 RInv[2, 3] R[a, b] T[-a]], RInv[2, 2] R[b, a] T[-a], TestID -> "free indices and other tensors"]

VerificationTest[InvSimplify[2 RInv[2, 3] PD[-a][R[]]], RInv[2, 2] PD[-a][R[]], {InvSimplify::foreign}, TestID -> "a partial derivative"]

VerificationTest[InvSimplify[Hold[RInv[2, 1]] (RInv[2, 2] + x) - 2 Hold[RInv[2, 1]] RInv[2, 3]], x Hold[RInv[2, 1]],
  TestID -> "equal held parts cancel"]

VerificationTest[InvSimplify[Mine`RInv[2, 3] + Mine`Plus[1, 1]], Mine`RInv[2, 3] + Mine`Plus[1, 1],
  TestID -> "a name means something only in its own context"]

VerificationTest[RiemannSimplify[a RInv[2, 1]], a Scalar[RicciCD[b, c] RicciCD[-b, -c]], TestID -> "a coefficient is not used as an index"]

VerificationTest[Block[{a = 1, c = 2}, RiemannSimplify[RInv[2, 1]]], Scalar[RicciCD[b, d] RicciCD[-b, -d]],
  TestID -> "nor is a symbol that has a value"]

VerificationTest[Block[{RicciCD = 1}, RiemannSimplify[RInv[2, 1]]], Scalar[R[a, b] R[-a, -b]],
  TestID -> "a head that has a value is passed over"]

VerificationTest[Block[{RicciCD = 1, R = 2}, RiemannSimplify[RInv[2, 1]]], RInv[2, 1], {RiemannSimplify::unnamed},
  TestID -> "and with no head left the input comes back"]

(* Refusals *)

VerificationTest[RiemannSimplify[R[a, b] R[-a, -b] R[a, c]], R[a, b] R[-a, -b] R[a, c], {RiemannSimplify::index},
  TestID -> "an index three times"]

VerificationTest[RiemannToInv[RiemannCD[a, b, -a]], RiemannCD[a, b, -a], {RiemannToInv::index}, TestID -> "a wrong number of indices"]

VerificationTest[InvSimplify[RInv[3, 10]], RInv[3, 10], {InvSimplify::label}, TestID -> "a label out of range"]

VerificationTest[InvSimplify[1/(RInv[2, 2] - 2 RInv[2, 3])], 1/(RInv[2, 2] - 2 RInv[2, 3]), {InvSimplify::undefined},
  TestID -> "a denominator that is zero"]

VerificationTest[InvSimplify[2^140000 RInv[2, 3]] === 2^140000 RInv[2, 3], True, {InvSimplify::limit}, TestID -> "a number past the limit"]

VerificationTest[{InvSimplify[x, 7], RiemannSimplify[x, 4, 1], RiemannSimplify[x, "Dimension" -> 1], RiemannToInv[x, "Sign" -> 2],
    RiemannSimplify[x, "Form" -> 1], InvToPerm[x, 1], RiemannToInv[x, 5], Block[{$InvSimplifyLevel = 0}, RiemannSimplify[x]]},
  Table[x, {8}],
  {InvSimplify::level, RiemannSimplify::value, RiemannSimplify::value, RiemannToInv::value, RiemannSimplify::option,
   InvToPerm::args, RiemannToInv::metric, RiemannSimplify::level},
  TestID -> "bad arguments return the input"]

VerificationTest[{RiemannSimplify[x, "Tensors" -> {F -> "Closed", S -> Symmetric, U -> "trace-free"}],
    RiemannSimplify[x, "Tensors" -> {F -> "Open"}], RiemannSimplify[x, "Tensors" -> F],
    InvSimplify[x, "Tensors" -> {F -> "Closed", F -> "Symmetric"}]},
  {x, x, x, x}, {RiemannSimplify::value, RiemannSimplify::value, InvSimplify::setting}, TestID -> "the kinds of tensors"]

VerificationTest[RiemannSimplify[{R[a, b] - R[b, a], F[a, b] R[-a, -b], CD[a][F[b, c]] + CD[b][F[c, a]] + CD[c][F[a, b]]},
    "Tensors" -> {F -> "Closed"}], {0, 0, 0}, TestID -> "free indices and a closed form"]

VerificationTest[InvSimplify[eta[a, b] R[-a, -b], "Tensors" -> (eta -> "Metric")], RInv[1, 1], TestID -> "another name for the metric"]

VerificationTest[{RiemannSimplify[], Invs[4], RInvs[4, x], MaxIndex[8], MaxDualIndex[{1}], InvarCases[-2], RandomRiemannMonomial[10^30]},
  Table[$Failed, {7}],
  {RiemannSimplify::args, Invs::args, RInvs::case, MaxIndex::label, MaxDualIndex::label, InvarCases::value, RandomRiemannMonomial::label},
  TestID -> "or $Failed where there is no input"]
