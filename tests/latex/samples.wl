alpha R[a,b,c,d] R[-a,-c,-b,-d] + c1 R[]^2 - M_Pl^2 R[]/2 + Lambda
NarlikarKarmarkar["J2"]
CarminatiMcLenaghan["W1"]
VarL[g[a,b]][R[c,d] R[-c,-d]]
VarL[g[μ,ν]][f[R[]]]
VarL[g[μ,ν]][R[α,β,γ,δ] R[-α,-β,-γ,-δ]]
VarL[phi[]][E^(-2 phi[]) (R[] + 4 CD[a][phi[]] CD[-a][phi[]]) - V[phi[]]]
CD[a][CD[-c][R[-a,-b]]]
Sqrt[-Detg[]] (R[] - 2 Λ)/(16 Pi G)
G4[phi[], X[]] R[] + Derivative[0,1][G4][phi[], X[]] (Box[phi[]]^2 - CD[a][CD[b][phi[]]]^2)
B3[a,-b,c] F[-a,-c] + h[LI[1],a,-b] v[-a] + c2^2 αPrime v[-b]
R[]^n + Log[R[]/μ^2] + Sqrt[Scalar[R[a,b] R[-a,-b]]] + 1/R[] + x^n
(R[] + R[a,b]^2 + R[a,b,c,d]^2 + x + y R[]^3)^(1/n) I
RInv[{0,2},3] + DualRInv[3,13] + (d - 2) RInv[3,2]/(d - 1)
{K, K[], G[-a,-b], x$1, ℛ, \[ScriptCapitalG], R̃[-a,-b], f["50% a_b"], 1.5*^-3 y}
Gdelta[a,b,-c,-d] + CD[a,-c][T[b,-d]] + PD[-c][T[a,b,-d]]
