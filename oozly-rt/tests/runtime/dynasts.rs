use std::collections::BTreeMap;

use oozly_rt::{Bit, ErrorKind, Flow, Int, NO_PRIVATES, Prime, Program, Runtime, at};

/// The dynasts in the plainest form. A dynast's one private variable is its mark.
struct Model {
    random: fastrand::Rng,
    marks: BTreeMap<i64, u32>,
    odd: Option<(i64, u32)>,
    running: i64,
    expects_halt: bool,
}

impl Default for Model {
    fn default() -> Self {
        let marks = [(20, 0), (21, 0), (5_000, 0)].into();
        Self {
            random: fastrand::Rng::with_seed(0),
            marks,
            odd: None,
            running: 19,
            expects_halt: false,
        }
    }
}

impl Model {
    fn mark(&self, label: i64) -> Option<u32> {
        let odd = self.odd.filter(|&(above, _)| label > above.max(0) && label % 2 == 1);
        self.marks.get(&label).copied().or(odd.map(|(_, mark)| mark))
    }

    fn any_label(&mut self) -> i64 {
        let reach = self.random.choice([3, 3, 30, 6_000]).unwrap();
        self.running + self.random.i64(-reach..=reach)
    }
}

fn goldbach_pair(sum: i64) -> Option<(Prime, Prime)> {
    (2..sum.min(200)).find_map(|p| Prime::new(p).zip(Prime::new(sum - p)))
}

fn act_at_random(rt: &mut Runtime, model: &mut Model, own: &mut u32) -> Flow {
    model.running += 1;
    assert!(!model.expects_halt);
    assert_eq!(rt.myself(), model.running);
    assert_eq!(Some(*own), model.mark(model.running));
    for _ in 0..30 {
        *own = model.random.u32(..);
        model.marks.insert(model.running, *own);
        let (source, target) = (model.any_label(), model.any_label());
        assert_eq!(rt.exists_dynast(source) == Bit::One, model.mark(source).is_some());
        let Some(mark) = model.mark(source) else { continue };
        let reckless = model.random.u16(..2_000) == 0;
        if model.random.u8(..10) == 0 {
            let clashes = model.marks.keys().any(|&label| label > target && label % 2 == 1);
            model.expects_halt = clashes || model.odd.is_some();
            if !model.expects_halt || reckless {
                rt.create_countably_many(source, target, own, at(1, 1))?;
                assert!(!model.expects_halt);
                model.odd = Some((target, mark));
            }
        } else if let Some((p, q)) = goldbach_pair(target) {
            model.expects_halt = model.mark(target).is_some();
            if !model.expects_halt || reckless {
                rt.copy_dynast(source, &p, &q, own, at(1, 1))?;
                assert!(!model.expects_halt);
                model.marks.insert(target, mark);
            }
        }
    }
    model.expects_halt = model.mark(model.running + 1).is_none();
    Ok(())
}

#[test]
fn labels_and_private_variables_agree_with_a_map() {
    let mut program = Program::new("test.oozm").max_dynasts(200);
    for &label in Model::default().marks.keys() {
        program.add_dynast_with_privates(label, act_at_random);
    }
    let mut longest = 0;
    for seed in 0..600 {
        let mut model = Model { random: fastrand::Rng::with_seed(seed), ..Model::default() };
        let halted = program.with_globals(&mut model).run_str("").is_ok();
        assert_eq!(halted, model.expects_halt, "seed {seed}");
        longest = longest.max(model.running);
    }
    assert!(longest > 60, "the runs should get past the first labels, not stop at {longest}");
}

fn copy_dynast_2(rt: &mut Runtime, _: &mut ()) -> Flow {
    rt.copy_dynast(2, &Prime::TWO, &Prime::TWO, NO_PRIVATES, at(2, 5))
}

fn copier_after_two() -> Program<()> {
    let mut program = Program::new("test.oozm");
    program.add_dynast(2, |rt, ()| rt.write(rt.myself() + 48, at(1, 1)));
    program.add_dynast(3, copy_dynast_2);
    program
}

#[test]
fn only_listed_dynasts_outlive_their_run() {
    let mut program = copier_after_two();
    program.forget_finished_except(&[2]);
    assert_eq!(program.run_str("").unwrap(), "24");
    program.forget_finished_except(&[]);
    assert!(matches!(program.run_str("").unwrap_err().kind(), ErrorKind::ForgottenDynast(_)));
}

#[test]
fn a_promise_about_runs_with_no_host_does_not_hold_a_host_to_it() {
    let mut program = copier_after_two();
    program.forget_without_host_except(&[]);
    assert!(matches!(program.run_str("").unwrap_err().kind(), ErrorKind::ForgottenDynast(_)));
    assert_eq!(program.with_globals(&mut ()).run_str("").unwrap(), "24");
}

#[test]
fn a_missing_source_is_a_fault_with_its_dynast_and_position() {
    let error = crate::program(copy_dynast_2).run_str("").unwrap_err();
    assert_eq!((error.position(), error.dynast()), (Some(at(2, 5)), Some(&Int::new(1))));
    assert!(matches!(error.kind(), ErrorKind::NoSuchDynast(label) if *label == 2));
}

#[test]
fn the_limit_is_an_error_only_if_another_dynast_is_due() {
    assert_eq!(copier_after_two().max_dynasts(3).run_str("").unwrap(), "24");
    for (limit, output) in [(0, ""), (2, "2")] {
        let error = copier_after_two().max_dynasts(limit).run_str("").unwrap_err();
        assert!(matches!(error.kind(), &ErrorKind::DynastLimit(reached) if reached == limit));
        assert_eq!(error.output(), output.as_bytes());
    }
}
