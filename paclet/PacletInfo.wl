PacletObject[<|
  "Name" -> "Invar",
  "Version" -> "0.3.0",
  "WolframVersion" -> "13.0+",
  "Description" -> "Reduces expressions in the Riemann tensor and other fields to a normal form",
  "License" -> "MIT OR Apache-2.0",
  "Extensions" -> {
    {"Kernel", "Root" -> "Kernel", "Context" -> "Invar`"},
    {"LibraryLink"}
  }
|>]
