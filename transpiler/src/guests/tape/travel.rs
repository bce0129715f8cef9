//! How far a program's head may go, and so which of the runtime's tapes suits it.

use oozly_rt::guests::tape::REACH;
use quote::{format_ident, quote};

use super::{Cells, Instruction, Offset, Program};
use crate::guests::Rust;
use crate::middle::functions::size::WEIGHT;

/// A loop that takes longer strides than this would spend most of its time on sliding a window.
const SHORT_STRIDE: Offset = 32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Travel {
    /// No loop moves the head.
    Bounded,
    Walks,
    /// A loop takes long strides, or has a move in it that a window may have to follow.
    Leaps,
}

/// Declares the tape that suits all the `programs`.
pub(in crate::guests) fn share_tape<'a>(
    cells: Cells,
    programs: impl IntoIterator<Item = &'a Program>,
    rust: &mut Rust,
) {
    let (travel, size) =
        programs.into_iter().fold((Travel::Bounded, 0), |(most, size), program| {
            (most.max(travel(&program.instructions)), size + program.size())
        });
    let (tape, new) = match (travel, cells) {
        (Travel::Leaps, _) => (quote!(FarTape), quote!(blank)),
        // In a program that is cut into parts, a wide tape would be slower even over a few cells.
        (Travel::Walks, Cells::Wrapping { .. }) if size <= WEIGHT => {
            (quote!(WideTape), quote!(blank))
        }
        _ => (quote!(Tape), quote!(new)),
    };
    let cell = match cells {
        Cells::Wrapping { bits } => format_ident!("u{bits}"),
        Cells::Natural => format_ident!("Int"),
    };
    rust.share("tape", quote!(#tape<#cell>), quote!(#tape::<#cell>::#new()));
}

fn travel(instructions: &[Instruction]) -> Travel {
    // For each open loop, the sum of its moves. That is not its stride if a loop within it moves.
    let mut strides: Vec<Option<Offset>> = Vec::new();
    let travels = instructions.iter().filter_map(|instruction| {
        let stride = match *instruction {
            Instruction::Open(_) => {
                strides.push(Some(0));
                return None;
            }
            Instruction::Move(distance) => {
                let stride = strides.last_mut()?;
                *stride = stride.map(|stride| stride + distance);
                return (distance.abs() > REACH as Offset).then_some(Travel::Leaps);
            }
            Instruction::Close(_) => strides.pop().flatten(),
            Instruction::Scan { stride, .. } => Some(stride),
            _ => return None,
        };
        if let Some(enclosing) = strides.last_mut().filter(|_| stride != Some(0)) {
            *enclosing = None;
        }
        match stride?.abs() {
            0 => None,
            1..=SHORT_STRIDE => Some(Travel::Walks),
            _ => Some(Travel::Leaps),
        }
    });
    travels.max().unwrap_or(Travel::Bounded)
}
