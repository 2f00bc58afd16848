//! What is exported reads back as the same problem.

use npl_dsl::export::{Form, to_text};
use npl_dsl::{Kind, Options, Query, Status};

use crate::ask::{curve, optimum, read, read_with, seeds, shape};
use crate::models;

#[test]
fn every_form_keeps_the_answer() {
    let mut solved = 0;
    for mut rng in seeds(60) {
        let text = if rng.u8(..3) == 0 {
            models::program(&mut rng, &[("t", "from -1 to 3")])
        } else {
            models::of_any_kind(&mut rng)
        };
        let (model, query) = (read(&text), Query::new());
        let again = to_text(&model, Form::Npl).unwrap().text;
        assert_eq!(
            shape(&curve(&read(&again), &query).0),
            shape(&curve(&model, &query).0),
            "{text}{again}"
        );
        assert_eq!(to_text(&read(&again), Form::Npl).unwrap().text, again);
        let wanted = optimum(&model, &query);
        let is_network = matches!(model.kind(), Kind::Network | Kind::Transport);
        for (name, written) in
            [("model.mps", to_text(&model, Form::Mps)), ("model.lp", to_text(&model, Form::Lp))]
                .into_iter()
                .chain(is_network.then(|| ("model.min", to_text(&model, Form::Dimacs))))
        {
            let Ok(written) = written else {
                assert!(matches!(wanted, Err(Status::Infeasible | Status::Unbounded)), "{text}");
                continue;
            };
            let back = read_with(name, &written.text, &Options::default()).unwrap();
            assert_eq!(optimum(&back, &query).ok(), wanted.clone().ok(), "{text}{}", written.text);
        }
        solved += usize::from(wanted.is_ok());
    }
    assert!(solved > 30, "{solved}");
}
