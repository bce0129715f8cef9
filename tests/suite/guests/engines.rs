//! The evaluator of the tape languages: that it agrees with the Rust, and when `run` chooses it.

use fastrand::Rng;

use super::bits;
use super::models::tape::{self, Dialect};
use super::models::{self, INPUT};
use super::random::tape_program;
use super::trial::{Expected, Trials};
use crate::support::{Run, Scratch};

/// `call` is a file's name and options, as for a trial.
fn evaluated(call: &str, program: &str) -> Vec<u8> {
    let scratch = Scratch::new();
    let mut words = call.split(' ');
    let name = words.next().unwrap();
    scratch.write(name, program);
    let mut command = scratch.oozly2rs(&["run", name, "--engine", "evaluator"]);
    let finished = command.args(words.map(|option| format!("--{option}"))).run_on(INPUT);
    finished.failed(0, "").output.clone()
}

#[test]
fn the_evaluator_agrees_with_the_rust_at_every_width_and_distance() {
    const PIECES: &str = "+ +++ - > < . , [-] [--->+<] [>[->+>+<<]>>[-<<+>>]<<<-] [>] [<<] R L R+L \
        [-R+L] R[-L++R]L [R] [L] [[-R+L]R-] >+++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]";
    let (mut trials, mut kinds) = (Trials::new(), [0; 2]);
    for seed in crate::random::seeds(0..8) {
        let random = &mut Rng::with_seed(seed);
        for bits in [8, 16, 32] {
            let eof = random.choice(["zero", "minus-one", "unchanged"]).unwrap();
            let dialect =
                Dialect { bits, eof, far: [40, 4_097, 33_000, 75_000][seed as usize % 4] };
            let attempt = |_| {
                let text = format!(",>,>+++<<{}<.>.>.>.R.>.LL.", tape_program(random, 2, PIECES));
                let output = tape::run(&text, INPUT, &dialect)?;
                let far_moves = text.matches(['R', 'L']).count();
                let is_telling = output.iter().filter(|&&byte| byte > 0).count() >= 3;
                (is_telling && (6..14).contains(&far_moves)).then_some((text, output))
            };
            let (text, output) = (0..100_000).find_map(attempt).unwrap();
            let program =
                text.replace('R', &">".repeat(dialect.far)).replace('L', &"<".repeat(dialect.far));
            let call = format!("a.b cell-bits={bits} eof={eof}");
            assert_eq!(evaluated(&call, &program), output, "seed {seed}, {call}: {text}");
            let rust = trials.add(&call, program, INPUT, Expected::Output(output));
            kinds[usize::from(rust.contains("FarTape"))] += 1;
        }

        let attempt = |_| {
            let pieces = "+ ++ - > < . . , [-] [->++<] [-<<+>->] [>]";
            let text = format!(",>+++>++{}", tape_program(random, 3, pieces));
            (models::spoon::run(&text, INPUT, 5_000)?.len() > 2).then_some(text)
        };
        let text = (0..100_000).find_map(attempt).unwrap();
        // Cells without bound: plainly, with a gap that the input fills, and with dumps and an exit.
        let texts = [text.clone(), format!("{{,}}{text}"), format!("<<>>#{text}#[!]+.")];
        let program = bits(&texts[seed as usize % 3]);
        let output = evaluated("a.reading", &program);
        assert!(output.len() > 1, "seed {seed}");
        trials.add("a.reading", program, INPUT, Expected::Output(output));
    }
    assert!(kinds.iter().all(|&count| count > 0), "{kinds:?}");
    trials.check("2024");
}

#[test]
fn a_long_scan_stops_at_the_first_zero_on_each_kind_of_tape() {
    let body = r"
        use oozly_rt::guests::tape::{FarTape, Tape, WideTape};
        macro_rules! scans { ($new:expr) => {
            // The cell that is looked at may be outside the window.
            let cells = [0, 3, -200, 70_000, -70_000];
            let strides = [1, 2, 3, 4, -1, -2, -4, -9];
            for (cell, stride) in cells.into_iter().flat_map(|cell| strides.map(|stride| (cell, stride))) {
                for steps in (0..70).chain([40_000, 100_001]) {
                    let tape = &mut $new;
                    (0..steps + 50).for_each(|step| tape.set(step * stride, 1));
                    tape.clear(steps * stride);
                    tape.set((steps + 1) * stride, 7);
                    tape.shift(-cell);
                    tape.scan_at(cell, stride);
                    tape.shift(cell);
                    assert!(tape[0] == 0 && tape[stride] == 7 && tape[-steps * stride - stride] == 0);
                }
            }
        }}
        scans!(Tape::<u8>::new());
        scans!(FarTape::<u32>::blank());
        let tape = &mut WideTape::<u8>::blank();
        (1..=3).for_each(|step| tape.set(step * 5_000_000, step as i64));
        tape.shift(5_000_000);
        tape.scan(5_000_000);
        assert_eq!([-3, -2, -1, 0].map(|step| tape[step * 5_000_000]), [1, 2, 3, 0]);
        io.write(b'k')";
    let mut trials = Trials::new();
    trials.add_by_hand(body, b"", Expected::Output(b"k".into()));
    trials.check("2024");
}

#[test]
fn run_evaluates_what_rustc_would_take_long_over_unless_told_otherwise() {
    let scratch = Scratch::new();
    scratch.write("small.b", ",+.");
    scratch.write("large.b", ",>".repeat(9_000) + "<+.");
    scratch.write("deep.b", format!(",{}+.[-]{}", "[".repeat(20_001), "]".repeat(20_001)));
    scratch.write("rule.t", "::=\n");
    // Without a toolchain, only the evaluator can run anything.
    let run = |arguments: &str| {
        let mut command = scratch.oozly2rs(&arguments.split(' ').collect::<Vec<_>>());
        command.env("PATH", "").env_remove("CARGO").env_remove("RUSTC").run_on("a")
    };
    assert_eq!(run("run large.b --seed 1").succeeded(), "\u{1}");
    assert_eq!(run("run deep.b").succeeded(), "b");
    assert_eq!(run("run small.b --engine evaluator").succeeded(), "b");
    run("run small.b").failed(2, "rustc");
    run("run large.b --engine rustc").failed(2, "rustc");
    run("run large.b --trace").failed(2, "--seed");
    run("run large.b --watch all").failed(2, "is in Brainfuck");
    run("run rule.t --engine evaluator").failed(2, "is for programs in");
    for arguments in ["deep.b", "build deep.b", "run deep.b --engine rustc"] {
        run(arguments).failed(1, "nested too deeply").failed(1, "`oozly2rs run` can evaluate it");
    }
}
