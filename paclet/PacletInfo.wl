PacletObject[<|
  "Name" -> "Invar",
  "Version" -> "0.2.0",
  "WolframVersion" -> "13.0+",
  "Description" -> "Simplifies scalar polynomials in the Riemann tensor to a unique reduced form",
  "License" -> "MIT OR Apache-2.0",
  "Extensions" -> {
    {"Kernel", "Root" -> "Kernel", "Context" -> "Invar`"},
    {"LibraryLink"}
  }
|>]
