x = 1; y := x R[]; x += 2; {u, v} = {y, D[y x^2, z]}; u
f[0] = 1; f[n_] := f[n] = n f[n - 1]; f'[R[]] + Module[{t = 2}, t++; f[t]]
R[a,-a]
% + 1
Clear["Global`*"]; Do[x = 1, {2}]; x
