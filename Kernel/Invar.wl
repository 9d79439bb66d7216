(* Invar simplifies polynomials in the Riemann tensor and other tensors. All of the mathematics is in
   the library. These files sort arguments, ask xTensor about its metrics, and name the indices. *)

BeginPackage["Invar`"];

Unprotect["Invar`*"];
ClearAll["Invar`*", "Invar`Private`*"];

Invar`Private`$root = DirectoryName[$InputFileName, 2];
Invar`Private`read = Get[FileNameJoin[{Invar`Private`$root, "Kernel", # <> ".wl"}]] &;

(* One message at the end replaces a warning for each name that the old package has too. *)
If[MemberQ[$Packages, "xAct`Invar`"],
  Quiet[Scan[Invar`Private`read, {"Usage", "Commands"}], General::shdw],
  Scan[Invar`Private`read, {"Usage", "Commands"}]];

Begin["`Private`"];

Scan[read, {"Messages", "Library", "Transport", "UserSymbols", "XTensor", "Geometry", "Glossary",
  "Definitions", "Call", "TeX", "Metric", "Slots", "Perturbation", "Labels", "OldInvar"}];

Protect["Invar`*"];
Unprotect[$InvSimplifyLevel, $CurvatureRelations];

End[];
EndPackage[];

Invar`Private`loadLibrary[];
Invar`Private`noteOldInvar[];
