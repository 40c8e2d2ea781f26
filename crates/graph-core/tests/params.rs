//! Checking parameters against their declarations.

use graph_core::{Param, ParamKind, Params, Value};

const DECLARED: &[Param] = &[
    Param::new("dim", ParamKind::Integer(1, 64), Some("8"), ""),
    Param::new("p", ParamKind::Real(0.1, 10.0), Some("1"), ""),
    Param::new("order", ParamKind::Choice(&["first", "second"]), None, ""),
];

#[test]
fn equal_settings_are_equal_however_they_are_written() {
    let spelled_out = Params::new(DECLARED, [("dim", 8.0.into()), ("p", 1.into())]).unwrap();
    assert_eq!(spelled_out, Params::new(DECLARED, []).unwrap());
    assert_eq!(
        (spelled_out.integer("dim"), spelled_out.choice("order")),
        (Some(8), None)
    );
}

#[test]
fn bad_values_are_refused_by_name() {
    let bad: [(&str, Value); 6] = [
        ("dim", 0.into()),
        ("dim", 2.5.into()),
        ("p", f64::NAN.into()),
        ("p", "1".into()),
        ("order", "third".into()),
        ("dims", 8.into()),
    ];
    for (name, value) in bad {
        let message = Params::new(DECLARED, [(name, value)])
            .unwrap_err()
            .to_string();
        assert!(message.contains(&format!("`{name}`")), "{message}");
    }
}
