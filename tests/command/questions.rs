//! The cases of `questions.txt`.

use crate::invar;

#[test]
fn users_questions_are_answered() {
    for case in include_str!("questions.txt").replace('\r', "").split("\n\n").skip(1) {
        let field = |name| case.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim();
        let (input, flags) = (field("input:"), shlex::split(field("flags:")).unwrap());
        let flags: Vec<_> =
            ["simplify"].into_iter().chain(flags.iter().map(String::as_str)).collect();
        let run = invar(&flags, input);
        let (status, result) = (run.status, run.out.trim_end());
        assert_eq!(status, i32::from(field("gives:") == "REFUSED"), "{case}\n{}", run.err);
        match field("gives:") {
            "REFUSED" => {
                assert_eq!((status, result), (1, ""), "{case}");
                assert!(run.err.lines().any(|line| line.starts_with("error: ")), "{case}");
            }
            "WARNED" => assert!(status == 0 && run.err.starts_with("notice: "), "{case}"),
            "UNCHANGED" => assert_eq!(result, input),
            exact @ ("0" | "True") => assert_eq!(result, exact, "{case}"),
            value => {
                let is_declaration = |own: &&str| own.starts_with("Def") || own.starts_with('$');
                let declarations: String =
                    input.split_inclusive("; ").filter(is_declaration).collect();
                let difference = invar(&flags, format!("{declarations}({result}) - ({value})"));
                assert_eq!(difference.out.trim_end(), "0", "{case}");
            }
        }
    }
}
