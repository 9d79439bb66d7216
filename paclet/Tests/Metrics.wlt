(* Values on a metric, first without xAct and then with xCoba. Run it in a fresh kernel. *)

VerificationTest[Needs["Invar`"], Null, TestID -> "loads without a message"]

VerificationTest[{RiemannEvaluate[R[a, b, c, d] R[-a, -b, -c, -d], "kerr", "Values" -> {a -> 0}, "At" -> r -> 2 m], Names["System`m"]},
  {3/(4 m^4), {}}, TestID -> "the names of a named metric are the session's"]

VerificationTest[RiemannEvaluate[R[a, -b], {{1, 0}, {0, Sin[x]^2}}, "Coordinates" -> {x, y}], {{1, 0}, {0, 1}},
  TestID -> "a tensor is an array"]

VerificationTest[RiemannEvaluate[CD[a]@CD[-a]@u[], Dt[x]^2 + x^2 dy^2, "Values" -> {u[] -> Sqrt[x^2]}], Sqrt[x^2]/x^2,
  {RiemannEvaluate::undecided}, TestID -> "a root that may obey an identity"]

VerificationTest[{PetrovClass["pp-wave"], PetrovClass[MetricCatalogue["godel"]], First[MetricCatalogue[]]}, {"N", "D", "minkowski"},
  TestID -> "types and names are strings"]

VerificationTest[RiemannEvaluate[u[], "kerr"], $Failed, {RiemannEvaluate::undefined}, TestID -> "a field with no value"]

VerificationTest[Needs["xAct`xCoba`"], Null, TestID -> "xCoba loads"]

VerificationTest[
  DefManifold[M, 2, {i, j, k}]; DefMetric[1, met[-i, -j], Cd]; DefChart[ch, M, {2, 1}, {ph[], th[]}]; DefTensor[v[i], M];
  sphere = CTensor[{{1, 0}, {0, Sin[th[]]^2}}, {-ch, -ch}];
  RiemannEvaluate[{RicciScalarCd[], RicciCd[-i, -j], Cd[-i]@th[], xAct`xTensor`Basis[{2, -ch}, i]}, sphere],
  {2, {{1, 0}, {0, Sin[th[]]^2}}, {1, 0}, {0, 1}}, TestID -> "a CTensor brings its coordinates"]

VerificationTest[
  {RiemannEvaluate[Cd[-i]@v[-j] + Cd[-j]@v[-i] == 0, sphere, "Values" -> {v -> CTensor[{0, 1}, {ch}]}],
   RiemannEvaluate[v[-i], sphere, "Values" -> {v[i] -> CTensor[{0, 1}, {ch}][i]}, "At" -> {th[] -> Pi/6}]},
  {True, {0, 1/4}}, TestID -> "a field may be a CTensor"]

VerificationTest[RiemannEvaluate[RicciScalarCd[], CTensor[{{1, 0}, {0, 1}}, {ch, ch}]], $Failed, {RiemannEvaluate::setting},
  TestID -> "an inverse metric is refused"]
