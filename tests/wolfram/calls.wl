(* One call a line. test_text.py makes each in the command's text and in the paclet, and compares. *)
RiemannSimplify[R[a,b,c,d] R[-a,-c,-b,-d], "Cyclic", False]
RiemannSimplify[R[a,b,-a,-b], Automatic, True, "Output" -> "Riemann"]
RiemannSimplify[{g[a,-a], R[a,b,-a,-b]}, Dimension -> n, "RicciSign" -> -1, "Dimension" -> 3]
RiemannSimplify[CD[-a]@CD[-b]@v[-c] - CD[-b]@CD[-a]@v[-c], "RiemannSign" -> -1, "Level" -> Commutation]
RiemannSimplify[epsilon[a,b,c,d] epsilon[-a,-b,-c,-d], "Sign" -> s]
RiemannSimplify[W[a,b,c,d] + W[b,a,c,d] + S[e,-e] R[a,b,c,d], "Tensors" -> {W -> "Symmetric", S -> "trace-free"}]
RiemannSimplify[eta[a,b] R[-a,-b], "Tensors" -> eta -> "Metric"]
RiemannSimplify[R[], "Given" -> {{R[a,b] == L g[a,b]}, True}, "Modulo" -> None]
RiemannSimplify[KretschmannCD[], "Modulo" -> Topological, "Basis" -> {r1 -> R[], r2 -> R[a,b] R[-a,-b]}]
RiemannSimplify[CD[-a][x R[]]]
InvSimplify[EulerInvariant[2], 4, "Vacuum" -> True]
InvSimplify[RInv[2,3], "Output" -> "Weyl"]
RiemannToInv[R[a,b,c,d] R[-a,-c,-b,-d] + R[], "Vacuum" -> True]
{RiemannToPerm[R[]], InvToPerm[RInv[2,1]], PermToInv[RPerm[{{0},0}, Cycles[{{2,3}}]]]}
{InvToRiemann[RInv[1,1], False], PermToRiemann[RPerm[{{0},0}, Cycles[{{2,3}}]]], RiemannToRicci[R[a,b,c,-b]]}
RiemannVariation[R[]^2, "Dimension" -> n]
RiemannVariation[R[], "Vacuum" -> True]
RiemannVariation[RiemannSimplify[R[]] + 1, g[a,b], "Given" -> R[a,b] == L g[a,b]]
RiemannVariation[R^2]
RiemannVariation[CD[a]@phi[] CD[-a]@phi[], phi[]]
RiemannBasis[4]
RiemannBasis[2, "Free" -> 2, "Symmetry" -> Symmetric]
RiemannBasis[1, "Free" -> {-b}, "With" -> {phi[], phi[]}]
RiemannBasis[4, "Dual" -> True, "Output" -> "Inv"]
RiemannBasis["Case" -> 2]
RiemannBasis[2, "Free" -> 2, "Ansatz" -> k]
RiemannSolve[{CD[-a][c1 R[a,b] + c2 R[] g[a,b]] == 0}, {c1, c2}]
RiemannSolve[RiemannVariation[R[]^2 + x R[a,b]^2], "Derivatives" -> 2, "Dimension" -> 2]
RiemannSolve[x R[] == R[]^2, x]
TeXToRiemann["R_{ab} v^a + f(\\phi) \\nabla_b R", "Notation" -> "LaTeX", "Roles" -> {f -> "Function"}]
{Invs[4, 2, 3], DualInvs["Signature", 2], RInvs[g][2, {0,0}], DualRInvs[4, 3], Invs[1, 2, "Vacuum" -> True]}
{RInvRules[2, 2], DualRInvRules[4, 2], MaxIndex[3], MaxDualIndex[{0,2}]}
{InvarCases[], InvarDualCases[], InvarCases[6, 2]}
RandomRiemannMonomial[2, "Seed" -> 7]

(* Changes *)
RiemannPerturbation[R[-a,-b], 2, "Vacuum" -> True]
RiemannPerturbation[CD[a][CD[-a][phi[]]], "Linear" -> True, "Perturbations" -> {g -> k, phi -> dphi}]
ConformalChange[R[] phi[], Exp[w[]], "Weights" -> {phi -> -1}]

RiemannEvaluate[KretschmannCD[], "kerr", "Values" -> {a -> 0}, "At" -> {r -> 2 m}]
RiemannEvaluate[{R[], R[a,-b]}, {{1,0},{0,Sin[x]^2}}, "Coordinates" -> {x,y}, "Arrays" -> False]
{PetrovClass["godel"], MetricCatalogue["pp-wave"]}
RiemannSimplify[R[] + F[a,-a], "Rules" -> {R[a,b] -> L g[a,b], F[p_,q_] :> g[p,q]}]
RiemannSimplify[f[X] + R[]^2, "Keep" -> {X -> R[]^2/2}]

(* Refused *)
RiemannEvaluate[R[], {{1,1},{1,1}}, "Coordinates" -> {x,y}]
RiemannSimplify[x, 7]
RiemannSimplify[x, "Colour" -> 1]
RiemannSimplify[x, "Sign" -> 2]
RiemannSimplify[x, "Given" -> x]
RiemannSimplify[x, "Tensors" -> {F -> "Closed", F -> "Symmetric"}]
InvToPerm[x, 1]
RiemannVariation[R[a,b]]
RiemannBasis[]
RiemannSolve[x^2 R[] == R[]]
RiemannBasis[2, "Free" -> {1}]
RInvs[4, x]
TeXToRiemann[1]
