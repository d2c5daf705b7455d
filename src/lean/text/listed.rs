//! The classes and the forms of term that the reader accepts. Lean cannot be asked what any other means.

use super::parse::{is_among, names, nesting_change};
use super::term::Term;

/// Each class, with what it gives: a commutative ring, no zero divisors, 0 ≠ 1, a field, characteristic 0.
const CLASSES: &[(&str, &str)] = &[
    ("CommRing NormedCommRing OrderedCommRing", "ring"),
    ("StrictOrderedCommRing", "ring nontrivial zero"),
    ("LinearOrderedCommRing", "ring domain nontrivial zero"),
    ("EuclideanDomain", "ring domain nontrivial"),
    ("Field NormedField NontriviallyNormedField DenselyNormedField", FIELD),
    ("LinearOrderedField ConditionallyCompleteLinearOrderedField RCLike IsROrC", NUMBER_FIELD),
    ("IsDomain IsDedekindDomain", "domain nontrivial"),
    ("NoZeroDivisors", "domain"),
    ("Nontrivial", "nontrivial"),
    ("CharZero NumberField", "nontrivial zero"),
    ("IsStrictOrderedRing", "nontrivial zero ordered"),
    (WITHOUT_ARITHMETIC, ""),
];
pub const FIELD: &str = "ring domain nontrivial field";
pub const NUMBER_FIELD: &str = "ring domain nontrivial field zero";
const WITHOUT_ARITHMETIC: &str = "Fact NeZero CharP ExpChar DecidableEq Fintype Finite Infinite Inhabited \
    Nonempty Subsingleton Countable TopologicalSpace TopologicalRing CompleteSpace MeasurableSpace Preorder \
    PartialOrder LinearOrder Archimedean FloorRing StarRing LocalRing ValuationRing PerfectField GCDMonoid \
    NormalizedGCDMonoid UniqueFactorizationMonoid NoZeroSMulDivisors StarOrderedRing ProperSpace T2Space \
    SeparableSpace Decidable DecidablePred DecidableRel Repr ToString BEq Hashable Ord Setoid Unique \
    CompactSpace LocallyCompactSpace ConnectedSpace UniformSpace MetricSpace BorelSpace DiscreteTopology \
    OrderTopology ContinuousAdd ContinuousMul DiscreteValuationRing HenselianRing HenselianLocalRing \
    PerfectRing NormalizationMonoid Module.Finite Module.Free Module.Flat FiniteDimensional Algebra.FiniteType";
/// The last argument of these does not choose the instance.
pub const MIXED: &str = "HAdd HSub HMul HDiv HPow HSMul OfNat";
const OPERATORS: &str =
    "Add Sub Neg Mul Div Inv Pow SMul Zero One LT LE MulAction Module Algebra NatCast IntCast Coe";
/// The reader takes these names to mean what they do in Mathlib.
pub const MATHLIBS: &str = "ℕ ℤ ℚ ℝ ℂ Nat Int Rat Real Complex ZMod Polynomial MvPolynomial Matrix Fact NeZero \
    CharP False Nat.Prime Real.sqrt Real.pi Real.exp Complex.I";

/// What a listed class gives. By Mathlib's naming, one such as `IsReduced` is only a proposition.
pub fn gift_of(class: &str) -> Option<&'static str> {
    let listed = CLASSES.iter().find(|(names, _)| is_among(names, class));
    listed.map(|(_, gift)| *gift).or(class.rsplit('.').next()?.starts_with("Is").then_some(""))
}

pub fn gives_ring(class: &str) -> bool {
    gift_of(class).is_some_and(|gift| is_among(gift, "ring"))
}

/// Whether a value of this type may give an operator a second meaning. Lean takes any local whose type is
/// a class for an instance, so some are known by name.
pub fn is_rival(class: &str, is_instance: bool) -> bool {
    let is_algebraic =
        ["Ring", "Semiring", "Semifield", "Monoid", "Group"].map(|end| class.ends_with(end));
    let is_operator = is_among(OPERATORS, class) || is_among(MIXED, class);
    gift_of(class).is_none() && (is_instance || is_algebraic.contains(&true) || is_operator)
}

/// What follows any `∀` and `→` in a type, if that is a class that may bring arithmetic.
pub fn arithmetic_in(ty: &str, is_instance: bool) -> Option<&str> {
    let mut depth = 0;
    let ends_premise = |c: char| {
        depth += nesting_change(c);
        depth == 0 && ",→>".contains(c)
    };
    let last = ty.split(" fun ").next()?.rsplit(ends_premise).next()?.trim();
    let class = names(last).next().filter(|class| is_instance || *class != last)?;
    (is_rival(class, is_instance) || gives_ring(class)).then_some(last)
}

/// Whether it may be a binder before a `→`, as in `(n : ℕ) → ZMod n`.
pub fn may_bind(term: &Term) -> bool {
    let Term::Opaque(text) = term else { return matches!(term, Term::Typed(_)) };
    text.starts_with('[')
        || text.contains(':') && !text.starts_with("(∃") && !text.starts_with("(∀")
}

/// Whether it has only sums, products and powers, which come out the same in every ring, even under a cast.
pub fn is_natural(term: &Term) -> bool {
    match term {
        Term::Sum(summands) => {
            summands.iter().all(|(is_taken, term)| !is_taken && is_natural(term))
        }
        Term::Infix("*", sides) => sides.iter().all(is_natural),
        Term::Infix("^", sides) => {
            sides.iter().all(is_natural) && matches!(sides[1], Term::Number(_))
        }
        Term::Number(text) => !text.contains('.'),
        Term::Typed(parts) => is_natural(&parts[0]),
        Term::Prefix("↑", inner) => is_natural(inner),
        Term::Infix(..) | Term::Prefix(..) => false,
        _ => term.inverted().is_none(),
    }
}

/// Whether it is made of whole numerals by sums, products, powers and a sign.
pub fn is_whole_numeral(term: &Term) -> bool {
    let has_only_digits = || term.to_string().chars().all(|c| "0123456789+*^() ".contains(c));
    match term {
        Term::Prefix("-", inner) => is_whole_numeral(inner),
        Term::Infix("^", sides) => sides.iter().all(is_whole_numeral) && is_natural(&sides[1]),
        _ => is_natural(term) && has_only_digits(),
    }
}
