S[a_,-b_] := Module[{c}, R[a,c] R[-c,-b]] - g[a,-b] Box[R[]]/4;
f[x_] := x^2;
f[S[a,b] S[-a,-b]]
