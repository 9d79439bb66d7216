//! Scripts in Wolfram text, whose assignments mean what they do in Mathematica.
