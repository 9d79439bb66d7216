(* Field equations, and the bases from which actions are built. On any failure they return $Failed. *)

$derivedOptions = Join[(# -> Automatic) & /@ $geometryOptions, {"Level" :> $InvSimplifyLevel, "Output" -> Automatic}, $theoryOptions];

derive[command_, request_, settings_, input_] := (
  requireUsable[lookUp[settings, "Metrics"]];
  rewrite[command, request, Automatic, Automatic, HoldComplete[input], settings]);

addMessages[RiemannVariation];
Options[RiemannVariation] = Append[$derivedOptions, "Basis" -> {}];
defineSyntax[RiemannVariation, 1, 1, $derivedOptions];

RiemannVariation[] := attempt[RiemannVariation, HoldComplete[$Failed], fail["args", $variationForm]];
RiemannVariation[lagrangian_, arguments___] := attempt[RiemannVariation, HoldComplete[$Failed],
  With[{settings = readSettings[RiemannVariation, {arguments}, {"Field"}, 0, $variationForm]},
    derive[RiemannVariation, "Variation", settings, {lagrangian, lookUp[settings, "Field"]}]]];

$variationForm = callForm[RiemannVariation, {"Lagrangian", "Field"}];

basisOfOrder[settings_] := derive[RiemannBasis, "BasisOfOrder", settings,
  lookUp[settings, #] & /@ {"Order", "Free", "Symmetry", "With", "Dual"}];

defineLister[RiemannBasis, {"Order", "Metrics"}, 1, $geometryOptions, basisOfOrder];
Options[RiemannBasis] = Join[$derivedOptions,
  {"Modulo" -> None, "Free" -> {}, "Symmetry" -> None, "With" -> 1, "Dual" -> False}];
