(* The two ways in which a request reaches the library: a WSTP link, where this installation's WSTP
   library is found, and otherwise WXF bytes. *)

InvarTransport::value = "`1` is not a transport. Expected \"WSTP\", \"WXF\" or Automatic.";
InvarTransport::unavailable = "`1` cannot be used: `2`. Expressions still travel over `3`.";

InvarTransport[] := If[$libraryProblem === None, $transport, say[RiemannSimplify, $libraryProblem]; $Failed];

InvarTransport[wanted_] := With[{before = InvarTransport[]}, Which[
  before === $Failed, $Failed,
  !MatchQ[wanted, "WSTP" | "WXF" | Automatic], Message[InvarTransport::value, wanted]; $Failed,
  connectsQ[wanted], $transport,
  True, $transport = before; Message[InvarTransport::unavailable, wanted, $transportProblem, before]; $Failed]];

SyntaxInformation[InvarTransport] = {"ArgumentsPattern" -> {_.}};

(* Sets $transport, or else $transportProblem. *)
connectsQ[wanted_] := Switch[wanted,
  "WSTP", findsWSTPQ[] && (loadLink[]; triesQ["WSTP"]),
  "WXF", $wxfFunction = libraryFunction["invar_call_wxf", {{ByteArray, "Constant"}}, ByteArray]; triesQ["WXF"],
  Automatic, connectsQ["WSTP"] || connectsQ["WXF"]];

triesQ[transport_] := ($transport = transport; $transportProblem = "the library does not answer over it"; answersQ[]);

findsWSTPQ[] := (
  $transportProblem = "this installation's WSTP library was not found";
  Scan[If[$transportProblem =!= "", $transportProblem = open["invar_open_wstp", #]] &, Select[wstpFiles[], FileExistsQ]];
  $transportProblem === "");

wstpFiles[] := With[{
    kit = {"SystemFiles", "Links", "WSTP", "DeveloperKit", $SystemID},
    libraries = {"SystemFiles", "Libraries", $SystemID}},
  FileNameJoin[Flatten[{$InstallationDirectory, #}]] & /@ Switch[$OperatingSystem,
    "Windows", {{libraries, "wstp64i4.dll"}, {kit, "SystemAdditions", "wstp64i4.dll"}},
    "MacOSX", {{"Frameworks", "wstp.framework", "wstp"}, {kit, "CompilerAdditions", "wstp.framework", "wstp"}},
    _, {{libraries, "libWSTP64i4.so"}, {kit, "CompilerAdditions", "libWSTP64i4.so"}}]];

overWXF[request___] := withFullNames[
  Replace[$wxfFunction[BinarySerialize[{request}]], bytes_ByteArray :> BinaryDeserialize[bytes]]];

(* The kernel keeps one link for each loaded function. An abort can leave a request or a reply on it,
   which the next call would read for its own. Loading the function again gives a new link. *)
loadLink[] := ($linkFunction = libraryFunction["invar_call", LinkObject, LinkObject]; $linkIsClean = True);

overWSTP[request___] := With[{reply = send[request]}, If[$linkIsClean, reply, send[request]]];

send[request___] := Module[{reply},
  If[!$linkIsClean, loadLink[]];
  $linkIsClean = False;
  reply = withFullNames[$linkFunction[request]];
  $linkIsClean = MatchQ[reply, {"Done" | "Failed", __}];
  reply];
