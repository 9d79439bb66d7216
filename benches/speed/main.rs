//! The engine's speed against its targets: `cargo bench --bench speed [-- SECTION...]`.
//! `benches/run` also calls it to time our side of the comparison with the peers.

mod measure;
mod steps;
mod targets;

const SECTIONS: [(&str, fn()); 7] = [
    ("sums", targets::long_sums),
    ("latex", targets::reading_latex),
    ("symmetric", targets::symmetric_contractions),
    ("weyl", targets::weyl_tensors),
    ("evaluation", targets::high_degrees),
    ("cyclic", targets::cyclic_on_demand),
    ("kernel", targets::contraction_kernel),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|a| a != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["permutation-step", file] => steps::permutation(file),
        ["canonical-step", file] => steps::canonical(file),
        ["read", file] => steps::read(file),
        ref chosen => {
            println!("| Measurement | Result | Target |\n|---|---|---|");
            let is_chosen = |name: &&str| chosen.is_empty() || chosen.contains(name);
            SECTIONS.iter().filter(|(name, _)| is_chosen(name)).for_each(|(_, section)| section());
        }
    }
}
