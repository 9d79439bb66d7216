(* Messages, and how a command gives up. Each command reports under its own name. *)

$messages = {
  (* Arguments *)
  "metric" -> "`1` is not a metric, or a list of metrics, that xTensor has defined.",
  "option" -> "`1` is not an option. The options are `2`.",
  "args" -> "`1`",
  "level" -> "`1`",
  "case" -> "`1`",
  "value" -> "`1`",
  "false" -> "`1`",
  (* Results that are right but may not be what was hoped for *)
  "unsupported" -> "The curvature of `1` was left alone, because `2`.",
  "ignored" -> "The metric `1` has its own value of `2`, so the option does not apply to it.",
  "renamed" -> "Some free indices of the text are not indices of this session, and were renamed: `1`.",
  "order" -> "The text gives no order for the perturbations `1`, so they were taken to be of first order.",
  "foreign" -> "`1`",
  "notminimal" -> "`1`",
  "coupling" -> "`1`",
  "consequence" -> "`1`",
  "rule" -> "`1`",
  "nosolution" -> "`1`",
  "special" -> "`1`",
  "solutions" -> "`1`",
  "dependent" -> "`1`",
  "remainder" -> "`1`",
  "coefficient" -> "`1`",
  "constant" -> "`1`",
  "undecided" -> "`1`",
  "unused" -> "`1`",
  "bare" -> "`1`",
  "reading" -> "`1`",
  (* Refusals, worded by the library *)
  "syntax" -> "`1`",
  "index" -> "`1`",
  "label" -> "`1`",
  "undefined" -> "`1`",
  "setting" -> "`1`",
  "limit" -> "`1`",
  "store" -> "`1`",
  (* Other refusals *)
  "unnamed" -> "The result needs a head for `1`, but its usual names have values or other meanings. Clear them, or define a metric with xTensor.",
  "name" -> "The name `1` in the text is built in, or cannot be a symbol. Choose another.",
  "slots" -> "xTensor has defined `1` with the slots `2`. `3`",
  "noindex" -> "Every index of `1` has a value, so the result cannot be written. Clear them.",
  "internal" -> "Invar failed, and nothing was changed. Please report this fault: `1`"
};

addMessages[command_] := Scan[addMessage[command, First[#], Last[#]] &, $messages];
addMessage[command_, tag_, text_] := (MessageName[command, tag] = text);

say[command_, {tag_, items___}] := Message[MessageName[command, tag], items];

(* Ends the enclosing `attempt` with a message. *)
fail[tag_, items___] := Throw[failed[{tag, items}], failed];

(* The contents of the HoldComplete that body gives. If it fails, a message and those of fallback. *)
SetAttributes[attempt, HoldRest];
attempt[command_, fallback_, body_] :=
  ReleaseHold[Replace[Catch[body, failed], failed[message_] :> (say[command, message]; fallback)]];
