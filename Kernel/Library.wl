(* Loading the library, and the one function that calls it.
   src/wolfram/request.rs and reply.rs describe the two directions. *)

$version = Replace[
  StringSplit[StringJoin[ReadList[FileNameJoin[{$root, "PacletInfo.wl"}], String]], "\""],
  {___, "Version", _, version_, ___} :> version];

$libraryFile = FileNameJoin[{$root, "LibraryResources", $SystemID,
  Switch[$OperatingSystem, "Windows", "invar.dll", "MacOSX", "libinvar.dylib", _, "libinvar.so"]}];

$storeFile = FileNameJoin[{$root, "Data", "invar.store"}];

$reinstall = "Install a release's archive, or one that \"cargo paclet\" has built, with PacletInstall[file, ForceVersionInstall -> True], and restart the kernel.";

$messages = Join[$messages, {
  "nolib" -> "This copy of Invar has no library for `1`: `2` is missing. " <> $reinstall,
  "badlib" -> "The library `1` does not load. `2` `3` If that is not the cause, the file may be damaged. " <> $reinstall,
  "version" -> "The library `1` does not belong to Invar `2`. " <> $reinstall,
  "nostore" -> "The store `1` cannot be used: `2`. " <> $reinstall}];

(* Sets $transport and $plainHeads, the names of tensors without xTensor. Or sets $libraryProblem. *)
loadLibrary[] := (
  $libraryProblem = Which[
    !FileExistsQ[$libraryFile], {"nolib", $SystemID, $libraryFile},
    !loadedQ[textFunction["invar_open_store"]], {"badlib", $libraryFile, loadError[], cure[$OperatingSystem]},
    !connectsQ[Replace[Environment["INVAR_TRANSPORT"], Except["WXF"] -> Automatic]], {"version", $libraryFile, $version},
    True, Replace[open["invar_open_store", $storeFile], {"" -> None, cause_ :> {"nostore", $storeFile, cause}}]];
  If[$libraryProblem =!= None, say[RiemannSimplify, $libraryProblem]]);

requireLibrary[] := If[$libraryProblem =!= None, fail @@ $libraryProblem];

libraryFunction[name_, arguments_, result_] := Quiet[LibraryFunctionLoad[$libraryFile, name, arguments, result]];
textFunction[name_] := libraryFunction[name, {"UTF8String"}, "UTF8String"];
loadedQ[function_] := Head[function] === LibraryFunction;

(* Has the library open a file. Gives the cause of a failure, or else "". *)
open[name_, file_] := Replace[textFunction[name][file], Except[_String] -> "the library gave no answer"];

loadError[] := If[StringQ[LibraryLink`$LibraryError], "The system says: " <> LibraryLink`$LibraryError <> ".", ""];

cure[system_] := Switch[system,
  "MacOSX", "It needs macOS 11 or later. macOS also blocks a download that it has put in quarantine: in Terminal run  xattr -dr com.apple.quarantine \"" <> $root <> "\"  and restart the kernel.",
  "Windows", "It needs Windows 10 or later. Windows or a virus scanner may also have blocked it: choose Unblock in the file's Properties, and restart the kernel.",
  _, "It needs glibc 2.17 or later, and a file system that is not mounted noexec. One built by plain \"cargo paclet\" needs the glibc of the machine that built it."];

(* Whether the library answers over $transport, and is of this version. *)
answersQ[] := With[{reply = Quiet[exchange["Describe", "", {}, {}, HoldComplete[Null]]]},
  MatchQ[reply, {"Done", HoldComplete[{_String, _List}], ___}] &&
    reply[[2, 1, 1]] === $version &&
    ($plainHeads = reply[[2, 1, 2]]; True)];

exchange[request___] := If[$transport === "WSTP", overWSTP[request], overWXF[request]];

(* With no context in view, every name travels in full. The input and the result are held, so that
   no definition of the user's or of xTensor's runs in that state. *)
SetAttributes[withFullNames, HoldAll];
withFullNames[body_] := Block[{$Context = "Invar`Private`Link`", $ContextPath = {}}, body];
