//! Arithmetic that can print itself.
//!
//! A formula is written once with [`Term`]s. On a plain [`Sheet`] they are only numbers; on a
//! recording one they also build the [`Equation`]s that the report prints.

use super::units::{Dim, RATIO, Scale};
use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Negate,
    Root,
    Sin,
    Cos,
    Tan,
    Ln,
}

#[derive(Clone, Debug)]
pub enum Expr {
    /// A symbol such as `N_Ed`, whose part after `_` is a subscript, or a bare constant.
    Value {
        symbol: Option<String>,
        value: f64,
        dim: Dim,
    },
    Pi,
    Unary(Function, Arc<Expr>),
    Binary(Operator, Arc<Expr>, Arc<Expr>),
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub symbol: String,
    pub expr: Arc<Expr>,
    pub value: f64,
    pub dim: Dim,
    pub scale: Scale,
}

struct Tape {
    scale: Scale,
    nodes: RefCell<Vec<Arc<Expr>>>,
    equations: RefCell<Vec<Equation>>,
}

#[derive(Clone, Copy)]
pub struct Sheet<'a>(Option<&'a Tape>);

#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub value: f64,
    node: usize,
    sheet: Sheet<'a>,
}

/// Runs a calculation and returns its result with the equations that it defined.
pub fn record<R>(scale: Scale, calculation: impl FnOnce(Sheet) -> R) -> (R, Vec<Equation>) {
    let tape = Tape { scale, nodes: RefCell::default(), equations: RefCell::default() };
    let result = calculation(Sheet(Some(&tape)));
    (result, tape.equations.into_inner())
}

impl<'a> Sheet<'a> {
    pub const PLAIN: Sheet<'static> = Sheet(None);

    #[inline(always)]
    fn term(self, value: f64, expr: impl FnOnce(&[Arc<Expr>]) -> Expr) -> Term<'a> {
        // Kept out of line, so that a plain sheet is bare arithmetic.
        #[cold]
        #[inline(never)]
        fn write(tape: &Tape, expr: impl FnOnce(&[Arc<Expr>]) -> Expr) -> usize {
            let mut nodes = tape.nodes.borrow_mut();
            let expr = expr(&nodes);
            nodes.push(Arc::new(expr));
            nodes.len() - 1
        }
        let node = self.0.map_or(0, |tape| write(tape, expr));
        Term { value, node, sheet: self }
    }

    /// A known value under its symbol.
    #[inline]
    pub fn val(self, symbol: &str, value: f64, dim: Dim) -> Term<'a> {
        self.term(value, move |_| Expr::Value { symbol: Some(symbol.into()), value, dim })
    }

    #[inline]
    pub fn ratio(self, symbol: &str, value: f64) -> Term<'a> {
        self.val(symbol, value, RATIO)
    }

    /// A value that is printed as a number in the symbolic line too.
    #[inline]
    pub fn constant(self, value: f64, dim: Dim) -> Term<'a> {
        self.term(value, move |_| Expr::Value { symbol: None, value, dim })
    }

    #[inline]
    pub fn pi(self) -> Term<'a> {
        self.term(std::f64::consts::PI, |_| Expr::Pi)
    }

    /// Gives a result a symbol and a line of its own.
    #[inline]
    pub fn def(self, symbol: &str, term: Term<'a>, dim: Dim) -> Term<'a> {
        #[cold]
        #[inline(never)]
        fn write(tape: &Tape, symbol: &str, node: usize, value: f64, dim: Dim) {
            let expr = tape.nodes.borrow()[node].clone();
            tape.equations.borrow_mut().push(Equation {
                symbol: symbol.into(),
                expr,
                value,
                dim,
                scale: tape.scale,
            });
        }
        if let Some(tape) = self.0 {
            write(tape, symbol, term.node, term.value, dim);
        }
        self.val(symbol, term.value, dim)
    }

    /// A known value that gets a line of its own.
    #[inline]
    pub fn state(self, symbol: &str, value: f64, dim: Dim) -> Term<'a> {
        self.def(symbol, self.constant(value, dim), dim)
    }

    /// A result that is `known`, and is worked out again only for a sheet that prints how.
    #[inline]
    pub fn again<T>(self, known: T, work: impl FnOnce(Self) -> T) -> T {
        if self.0.is_some() { work(self) } else { known }
    }

    /// The sum of some terms, or zero.
    #[inline]
    pub fn sum(self, terms: impl IntoIterator<Item = Term<'a>>) -> Term<'a> {
        terms.into_iter().reduce(Add::add).unwrap_or_else(|| self.constant(0.0, RATIO))
    }
}

/// The right-hand side of an operation: a term or a plain number.
pub trait Operand<'a> {
    fn on(self, sheet: Sheet<'a>) -> Term<'a>;
}

impl<'a> Operand<'a> for Term<'a> {
    #[inline]
    fn on(self, _: Sheet<'a>) -> Term<'a> {
        self
    }
}

impl<'a> Operand<'a> for f64 {
    #[inline]
    fn on(self, sheet: Sheet<'a>) -> Term<'a> {
        sheet.constant(self, RATIO)
    }
}

impl<'a> Term<'a> {
    #[inline]
    fn binary(self, operator: Operator, other: impl Operand<'a>, apply: fn(f64, f64) -> f64) -> Self {
        let other = other.on(self.sheet);
        let expr = move |nodes: &[Arc<Expr>]| {
            Expr::Binary(operator, nodes[self.node].clone(), nodes[other.node].clone())
        };
        self.sheet.term(apply(self.value, other.value), expr)
    }

    #[inline]
    fn unary(self, function: Function, apply: fn(f64) -> f64) -> Self {
        self.sheet.term(apply(self.value), |nodes| Expr::Unary(function, nodes[self.node].clone()))
    }

    #[inline]
    pub fn squared(self) -> Self {
        self.binary(Operator::Power, 2.0, |a, _| a * a)
    }

    pub fn pow(self, exponent: impl Operand<'a>) -> Self {
        self.binary(Operator::Power, exponent, f64::powf)
    }

    #[inline]
    pub fn min(self, other: impl Operand<'a>) -> Self {
        self.binary(Operator::Min, other, f64::min)
    }

    #[inline]
    pub fn max(self, other: impl Operand<'a>) -> Self {
        self.binary(Operator::Max, other, f64::max)
    }

    #[inline]
    pub fn sqrt(self) -> Self {
        self.unary(Function::Root, f64::sqrt)
    }

    pub fn sin(self) -> Self {
        self.unary(Function::Sin, f64::sin)
    }

    pub fn cos(self) -> Self {
        self.unary(Function::Cos, f64::cos)
    }

    pub fn tan(self) -> Self {
        self.unary(Function::Tan, f64::tan)
    }

    pub fn ln(self) -> Self {
        self.unary(Function::Ln, f64::ln)
    }
}

impl Neg for Term<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.unary(Function::Negate, f64::neg)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:ident),+) => {$(
        impl<'a, R: Operand<'a>> $trait<R> for Term<'a> {
            type Output = Self;
            #[inline]
            fn $method(self, other: R) -> Self {
                self.binary(Operator::$operator, other, <f64 as $trait>::$method)
            }
        }
        impl<'a> $trait<Term<'a>> for f64 {
            type Output = Term<'a>;
            #[inline]
            fn $method(self, other: Term<'a>) -> Term<'a> {
                self.on(other.sheet).$method(other)
            }
        }
    )+};
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);
