(* The metrics that have names. Blank lines part them. Each starts with its name, lists its
   coordinates, and ends with its line element. tests/metric/catalogue.rs checks their equations.
   Units have G = c = 1. *)

(* minkowski: flat spacetime *)
coordinates = {t, x, y, z};
ds^2 == -dt^2 + dx^2 + dy^2 + dz^2

(* schwarzschild: the static black hole *)
coordinates = {t, r, theta, phi};
f = 1 - 2 m/r;
ds^2 == -f dt^2 + dr^2/f + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* schwarzschild-isotropic: the same, with conformally flat slices *)
coordinates = {t, r, theta, phi};
psi = 1 + m/(2 r);
ds^2 == -(2 - psi)^2 dt^2/psi^2 + psi^4 (dr^2 + r^2 (dtheta^2 + Sin[theta]^2 dphi^2))

(* eddington-finkelstein: the same, in advanced time *)
coordinates = {v, r, theta, phi};
ds^2 == -(1 - 2 m/r) dv^2 + 2 dv dr + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* painleve-gullstrand: the same, with flat slices *)
coordinates = {t, r, theta, phi};
ds^2 == -dt^2 + (dr + Sqrt[2 m/r] dt)^2 + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* kruskal: the same, extended *)
coordinates = {U, V, theta, phi};
r = 2 m (1 + ProductLog[-U V/E]);
ds^2 == -32 m^3 E^(-r/(2 m)) dU dV/r + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* reissner-nordstrom: with the charge q *)
coordinates = {t, r, theta, phi};
f = 1 - 2 m/r + q^2/r^2;
ds^2 == -f dt^2 + dr^2/f + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* schwarzschild-de-sitter: with the cosmological constant Lambda *)
coordinates = {t, r, theta, phi};
f = 1 - 2 m/r - Lambda r^2/3;
ds^2 == -f dt^2 + dr^2/f + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* kerr: with the angular momentum m a, in Boyer and Lindquist's coordinates *)
coordinates = {t, r, theta, phi};
Sigma = r^2 + a^2 Cos[theta]^2;
ds^2 == -dt^2 + Sigma (dr^2/(r^2 - 2 m r + a^2) + dtheta^2) + (r^2 + a^2) Sin[theta]^2 dphi^2 +
  2 m r (dt - a Sin[theta]^2 dphi)^2/Sigma

(* kerr-newman: with both *)
coordinates = {t, r, theta, phi};
Sigma = r^2 + a^2 Cos[theta]^2;
ds^2 == -dt^2 + Sigma (dr^2/(r^2 - 2 m r + a^2 + q^2) + dtheta^2) + (r^2 + a^2) Sin[theta]^2 dphi^2 +
  (2 m r - q^2) (dt - a Sin[theta]^2 dphi)^2/Sigma

(* kerr-de-sitter: with spin and a cosmological constant *)
coordinates = {t, r, theta, phi};
Sigma = r^2 + a^2 Cos[theta]^2;
radial = (r^2 + a^2) (1 - Lambda r^2/3) - 2 m r;
polar = 1 + Lambda a^2 Cos[theta]^2/3;
ds^2 == Sigma (dr^2/radial + dtheta^2/polar) + (polar Sin[theta]^2 (a dt - (r^2 + a^2) dphi)^2 -
  radial (dt - a Sin[theta]^2 dphi)^2)/(Sigma (1 + Lambda a^2/3)^2)

(* taub-nut: with the magnetic mass n *)
coordinates = {t, r, theta, phi};
f = (r^2 - 2 m r - n^2)/(r^2 + n^2);
ds^2 == -f (dt + 2 n Cos[theta] dphi)^2 + dr^2/f + (r^2 + n^2) (dtheta^2 + Sin[theta]^2 dphi^2)

(* c-metric: with the acceleration alpha *)
coordinates = {t, r, theta, phi};
radial = (1 - alpha^2 r^2) (1 - 2 m/r);
polar = 1 + 2 alpha m Cos[theta];
ds^2 == (-radial dt^2 + dr^2/radial + r^2 (dtheta^2/polar + polar Sin[theta]^2 dphi^2))/
  (1 + alpha r Cos[theta])^2

(* plebanski-demianski: the family of type D, with the charge e *)
coordinates = {tau, q, p, sigma};
P = k + 2 n p - epsilon p^2 + 2 m p^3 - (k + e^2 + Lambda/3) p^4;
Q = k + e^2 - 2 m q + epsilon q^2 - 2 n q^3 - (k + Lambda/3) q^4;
ds^2 == ((P (dtau + q^2 dsigma)^2 - Q (dtau - p^2 dsigma)^2)/(p^2 + q^2) +
  (p^2 + q^2) (dq^2/Q + dp^2/P))/(1 - p q)^2

(* curzon: the static field of a point in Weyl's coordinates *)
coordinates = {t, rho, z, phi};
potential = -m/Sqrt[rho^2 + z^2];
ds^2 == -E^(2 potential) dt^2 +
  E^(-2 potential) (E^(-m^2 rho^2/(rho^2 + z^2)^2) (drho^2 + dz^2) + rho^2 dphi^2)

(* zipoy-voorhees: Schwarzschild's, flattened unless gamma is 1 *)
coordinates = {t, r, theta, phi};
f = 1 - 2 m/r;
h = f + m^2 Sin[theta]^2/r^2;
ds^2 == -f^gamma dt^2 + f^(gamma^2 - gamma) h^(1 - gamma^2) (dr^2/f + r^2 dtheta^2) +
  f^(1 - gamma) r^2 Sin[theta]^2 dphi^2

(* tomimatsu-sato: the solution with delta = 2, and p^2 + q^2 = 1 *)
coordinates = {t, x, y, phi};
q = Sqrt[1 - p^2];
u = x^2 - 1;
v = 1 - y^2;
A = (p^2 u^2 + q^2 v^2)^2 - 4 p^2 q^2 u v (x^2 - y^2)^2;
B = (p^2 x^4 + q^2 y^4 - 1 + 2 p x u)^2 + 4 q^2 y^2 (p x u + (p x + 1) v)^2;
twist = q^2 (p x + 1) v^3 - p^3 x u (2 (x^4 - 1) + (x^2 + 3) v) - p^2 u (4 x^2 u + (3 x^2 + 1) v);
ds^2 == -A (dt - 2 m q v twist dphi/A)^2/B +
  m^2 B ((dx^2/u + dy^2/v)/(p^2 (x^2 - y^2)^3) + p^2 u v dphi^2/A)/4

(* vaidya: the mass m[v] grows by null dust *)
coordinates = {v, r, theta, phi};
ds^2 == -(1 - 2 m[v]/r) dv^2 + 2 dv dr + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* static-spherical: an ansatz *)
coordinates = {t, r, theta, phi};
ds^2 == -A[r] dt^2 + B[r] dr^2 + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* ellis: the wormhole whose throat has the radius b *)
coordinates = {t, r, theta, phi};
ds^2 == -dt^2 + dr^2 + (r^2 + b^2) (dtheta^2 + Sin[theta]^2 dphi^2)

(* bertotti-robinson: a uniform electric field *)
coordinates = {t, r, theta, phi};
ds^2 == q^2 ((-dt^2 + dr^2)/r^2 + dtheta^2 + Sin[theta]^2 dphi^2)

(* de-sitter: the static patch *)
coordinates = {t, r, theta, phi};
f = 1 - Lambda r^2/3;
ds^2 == -f dt^2 + dr^2/f + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* anti-de-sitter: with the radius l *)
coordinates = {t, r, theta, phi};
f = 1 + r^2/l^2;
ds^2 == -f dt^2 + dr^2/f + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* flrw: the scale factor a[t], and the curvature k of space *)
coordinates = {t, r, theta, phi};
ds^2 == -dt^2 + a[t]^2 (dr^2/(1 - k r^2) + r^2 (dtheta^2 + Sin[theta]^2 dphi^2))

(* lemaitre-tolman: spherical dust, with the areal radius Y[t, r] *)
coordinates = {t, r, theta, phi};
ds^2 == -dt^2 + Derivative[0, 1][Y][t, r]^2 dr^2/(1 - k[r]) + Y[t, r]^2 (dtheta^2 + Sin[theta]^2 dphi^2)

(* kasner: a vacuum if the exponents, and their squares, add up to 1 *)
coordinates = {t, x, y, z};
ds^2 == -dt^2 + t^(2 p1) dx^2 + t^(2 p2) dy^2 + t^(2 p3) dz^2

(* godel: rotating dust *)
coordinates = {t, x, y, z};
ds^2 == a^2 (-(dt + E^x dy)^2 + dx^2 + E^(2 x) dy^2/2 + dz^2)

(* pp-wave: a vacuum if H is harmonic in x and y *)
coordinates = {u, v, x, y};
ds^2 == H[u, x, y] du^2 - 2 du dv + dx^2 + dy^2

(* btz: the black hole of three dimensions, with the angular momentum J *)
coordinates = {t, r, phi};
f = r^2/l^2 - m + J^2/(4 r^2);
ds^2 == -f dt^2 + dr^2/f + r^2 (dphi - J dt/(2 r^2))^2

(* tangherlini: the static black hole of five dimensions *)
coordinates = {t, r, chi, theta, phi};
f = 1 - m/r^2;
ds^2 == -f dt^2 + dr^2/f + r^2 (dchi^2 + Sin[chi]^2 (dtheta^2 + Sin[theta]^2 dphi^2))

(* myers-perry: the same, with two spins *)
coordinates = {t, r, theta, phi, psi};
Sigma = r^2 + a^2 Cos[theta]^2 + b^2 Sin[theta]^2;
ds^2 == -dt^2 + Sigma (r^2 dr^2/((r^2 + a^2) (r^2 + b^2) - m r^2) + dtheta^2) +
  (r^2 + a^2) Sin[theta]^2 dphi^2 + (r^2 + b^2) Cos[theta]^2 dpsi^2 +
  m (dt - a Sin[theta]^2 dphi - b Cos[theta]^2 dpsi)^2/Sigma

(* eguchi-hanson: the gravitational instanton *)
coordinates = {r, theta, phi, psi};
f = 1 - a^4/r^4;
ds^2 == dr^2/f + r^2 (dtheta^2 + Sin[theta]^2 dphi^2 + f (dpsi + Cos[theta] dphi)^2)/4
