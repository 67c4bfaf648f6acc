//! clingo's grounder alone: from a program with variables to a [`GroundProgram`].
#![allow(unsafe_code, reason = "the observer of the crate `clingo` makes slices of null pointers, and is never freed")]

use std::ffi::{CStr, CString, c_void};
use std::ptr::{null, null_mut};

use clingo_sys as sys;
use itertools::Itertools;

use super::clingo::Symbol;
use super::propagation::{GroundProgram, Literal};
use super::rule_sink::RuleSink;
use crate::base::Failure;

#[derive(Default)]
pub struct Grounding {
    pub program: GroundProgram,
    /// What `#show` gives, each with the literal under which it does.
    pub shown: Vec<(Symbol, Literal)>,
    /// About the number of its rules.
    pub size: usize,
}

/// Gives nothing if the size would pass `largest`, or if a rule is disjunctive. `text` has rules and `#show` alone.
pub fn ground(text: &str, largest: usize) -> Result<Option<Grounding>, Failure> {
    let text = CString::new(text).map_err(|error| Failure::Solver(error.to_string()))?;
    let mut recorder = Recorder { grounding: Grounding::default(), atoms: Vec::new(), largest, has_given_up: false };
    match run(&text, &mut recorder) {
        _ if recorder.has_given_up => Ok(None),
        Ok(()) => Ok(Some(recorder.grounding)),
        Err(message) => Err(Failure::Solver(format!("clingo failed: {message}"))),
    }
}

/// Its methods give nothing to stop the grounder.
struct Recorder {
    grounding: Grounding,
    /// By clingo's number.
    atoms: Vec<Literal>,
    largest: usize,
    has_given_up: bool,
}

impl Recorder {
    fn grow(&mut self, rules: usize) -> Option<()> {
        self.grounding.size = self.grounding.size.saturating_add(rules);
        (self.grounding.size <= self.largest).then_some(())
    }

    fn literal(&mut self, literal: i32) -> Option<Literal> {
        let number = literal.unsigned_abs() as usize;
        while self.atoms.len() <= number {
            self.atoms.push(self.grounding.program.atom().ok()?);
        }
        Some(if literal < 0 { !self.atoms[number] } else { self.atoms[number] })
    }

    fn literals(&mut self, literals: &[i32]) -> Option<Vec<Literal>> {
        literals.iter().map(|&literal| self.literal(literal)).collect()
    }

    fn rule(&mut self, is_choice: bool, head: &[u32], body: &[Literal]) -> Option<()> {
        self.grow(head.len().max(1))?;
        let head = self.literals(&head.iter().map(|&atom| atom as i32).collect_vec())?;
        let program = &mut self.grounding.program;
        if is_choice {
            head.iter().for_each(|&atom| program.allow(atom, body));
            return Some(());
        }
        program.derive(head.into_iter().at_most_one().ok()?, body).ok()
    }

    /// That the weights of the true `terms` add up to `least` or more.
    fn sum(&mut self, least: i32, terms: &[sys::clingo_weighted_literal]) -> Option<Literal> {
        let least = least.max(0) as usize;
        let mut counted = Vec::new();
        for term in terms {
            let weight = usize::try_from(term.weight).ok()?.min(least);
            self.grow(weight.saturating_mul(least))?;
            counted.extend(std::iter::repeat_n(self.literal(term.literal)?, weight));
        }
        self.grounding.program.at_least(least, &counted).ok()
    }

    fn show(&mut self, symbol: sys::clingo_symbol_t, condition: &[i32]) -> Option<()> {
        let literal = match self.literals(condition)?[..] {
            [] => Literal::TRUE,
            [only] => only,
            ref several => self.grounding.program.define([several.to_vec()]).ok()?,
        };
        self.grounding.shown.push((copy_of(symbol)?, literal));
        Some(())
    }
}

/// The crate `clingo` cannot wrap a symbol, but it can parse one.
fn copy_of(symbol: sys::clingo_symbol_t) -> Option<Symbol> {
    let mut size = 0;
    // SAFETY: symbols live as long as the process.
    unsafe { sys::clingo_symbol_to_string_size(symbol, &mut size) }.then_some(())?;
    let mut text = vec![0_u8; size];
    // SAFETY: the buffer has the size that clingo asked for.
    unsafe { sys::clingo_symbol_to_string(symbol, text.as_mut_ptr().cast(), size) }.then_some(())?;
    clingo::parse_term(CStr::from_bytes_until_nul(&text).ok()?.to_str().ok()?).ok()
}

/// Gives clingo's message if it fails.
fn run(text: &CStr, recorder: &mut Recorder) -> Result<(), String> {
    let options = [c"--warn=none".as_ptr()];
    let base = sys::clingo_part { name: c"base".as_ptr(), params: null(), size: 0 };
    let observer = sys::clingo_ground_program_observer {
        rule: Some(on_rule),
        weight_rule: Some(on_weight_rule),
        output_atom: Some(on_atom),
        output_term: Some(on_term),
        // SAFETY: all its fields are optional functions, and zero is `None`.
        ..unsafe { std::mem::zeroed() }
    };
    let mut control = null_mut();
    // SAFETY: all that the pointers lead to outlives the control, which is used only once it has been made, and is
    // freed here. Nothing else uses the recorder meanwhile.
    unsafe {
        let is_ground = sys::clingo_control_new(options.as_ptr(), options.len(), None, null_mut(), 0, &mut control)
            && sys::clingo_control_register_observer(control, &observer, true, std::ptr::from_mut(recorder).cast())
            && sys::clingo_control_add(control, base.name, null(), 0, text.as_ptr())
            && sys::clingo_control_ground(control, &base, 1, None, null_mut());
        let message = sys::clingo_error_message().as_ref().map(|first| CStr::from_ptr(first).to_string_lossy());
        let outcome = if is_ground { Ok(()) } else { Err(message.unwrap_or_default().into_owned()) };
        if !control.is_null() {
            sys::clingo_control_free(control);
        }
        outcome
    }
}

/// # Safety
///
/// `first` leads to so many elements. It may be null if there are none.
unsafe fn slice<'a, T>(first: *const T, count: usize) -> &'a [T] {
    if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(first, count) } }
}

/// Whether the grounder is to go on.
///
/// # Safety
///
/// `data` is the recorder that [`run`] registered.
unsafe fn record(data: *mut c_void, event: impl FnOnce(&mut Recorder) -> Option<()>) -> bool {
    let recorder = unsafe { &mut *data.cast::<Recorder>() };
    if event(recorder).is_none() {
        recorder.has_given_up = true;
        // SAFETY: clingo copies the message.
        unsafe { sys::clingo_set_error(sys::clingo_error_e_clingo_error_runtime as _, c"stopped".as_ptr()) };
    }
    !recorder.has_given_up
}

unsafe extern "C" fn on_rule(
    is_choice: bool,
    head: *const u32,
    head_size: usize,
    body: *const i32,
    body_size: usize,
    data: *mut c_void,
) -> bool {
    // SAFETY: here and below, clingo passes arrays with their sizes, and the data that was registered.
    unsafe {
        record(data, |recorder| {
            let body = recorder.literals(slice(body, body_size))?;
            recorder.rule(is_choice, slice(head, head_size), &body)
        })
    }
}

unsafe extern "C" fn on_weight_rule(
    is_choice: bool,
    head: *const u32,
    head_size: usize,
    least: i32,
    terms: *const sys::clingo_weighted_literal,
    terms_size: usize,
    data: *mut c_void,
) -> bool {
    unsafe {
        record(data, |recorder| {
            let body = recorder.sum(least, slice(terms, terms_size))?;
            recorder.rule(is_choice, slice(head, head_size), &[body])
        })
    }
}

/// A fact has the number 0.
unsafe extern "C" fn on_atom(symbol: sys::clingo_symbol_t, atom: u32, data: *mut c_void) -> bool {
    unsafe { record(data, |recorder| recorder.show(symbol, (atom != 0).then_some(atom as i32).as_slice())) }
}

unsafe extern "C" fn on_term(symbol: sys::clingo_symbol_t, body: *const i32, size: usize, data: *mut c_void) -> bool {
    unsafe { record(data, |recorder| recorder.show(symbol, slice(body, size))) }
}
