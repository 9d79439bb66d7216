(* Loading the library, and the one function that crosses the link.
   src/wolfram/request.rs and reply.rs describe the two directions. *)

$version = Replace[
  StringSplit[StringJoin[ReadList[FileNameJoin[{$root, "PacletInfo.wl"}], String]], "\""],
  {___, "Version", _, version_, ___} :> version];

$libraryFile = FileNameJoin[{$root, "LibraryResources", $SystemID,
  Switch[$OperatingSystem, "Windows", "invar.dll", "MacOSX", "libinvar.dylib", _, "libinvar.so"]}];

(* Sets $library, and $plainHeads, the names of tensors without xTensor. Or sets $libraryProblem. *)
loadLibrary[] := (
  $libraryProblem = Which[
    !FileExistsQ[$libraryFile], {"nolib", $SystemID, $libraryFile},
    !opensQ[] && !(loadWSTP[] && opensQ[]), {"badlib", $libraryFile, loadError[]},
    !matchesQ[exchange["Describe", "", {}, {}, HoldComplete[Null]]], {"version", $libraryFile, $version},
    True, None];
  If[$libraryProblem =!= None, say[RiemannSimplify, $libraryProblem]]);

opensQ[] := (
  $library = Quiet[LibraryFunctionLoad[$libraryFile, "invar_call", LinkObject, LinkObject]];
  Head[$library] === LibraryFunction);

(* A Linux library that was built without Wolfram's SDK needs this installation's WSTP. *)
loadWSTP[] := $OperatingSystem === "Unix" && $Failed =!= Quiet[LibraryLoad[FileNameJoin[{
  $InstallationDirectory, "SystemFiles", "Links", "WSTP", "DeveloperKit", $SystemID,
  "CompilerAdditions", "libWSTP64i4.so"}]]];

loadError[] := If[StringQ[LibraryLink`$LibraryError], LibraryLink`$LibraryError, ""];

matchesQ[reply_] := MatchQ[reply, {"Done", HoldComplete[{_String, _List}], ___}] &&
  reply[[2, 1, 1]] === $version &&
  ($plainHeads = reply[[2, 1, 2]]; True);

requireLibrary[] := If[$libraryProblem =!= None, fail @@ $libraryProblem];

(* The kernel keeps one link for each loaded function. An abort can leave a request or a reply on it,
   which the next call would read for its own. Loading the function again gives a new link. *)
$linkIsClean = True;

exchange[request___] := With[{reply = send[request]}, If[$linkIsClean, reply, send[request]]];

send[request___] := Module[{reply},
  If[!$linkIsClean, opensQ[]];
  $linkIsClean = False;
  (* With no context in view, every name travels in full. The input and the result are held, so that
     no definition of the user's or of xTensor's runs in that state. *)
  reply = Block[{$Context = "Invar`Private`Link`", $ContextPath = {}}, $library[request]];
  $linkIsClean = MatchQ[reply, {"Done" | "Failed", __}];
  reply];
