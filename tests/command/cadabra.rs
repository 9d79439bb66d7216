//! Cadabra's text, with Cadabra's conventions.
