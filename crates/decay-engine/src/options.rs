//! The options that every front end has, each declared once.
//!
//! From the list in [`with_common_options`] follow a field of [`Settings`](crate::Settings)
//! and of a library's own options, the command's flag with its help, the name in C and in Python, the check of the
//! range, and the words by which an output states it. Python's dataclass repeats the name, for type checkers.

/// What an option can be set to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    /// On or off.
    Switch(bool),
    /// A number.
    Number(f64),
    /// One of a few [words](Field::words).
    Word(&'a str),
}

/// An option's value, for a front end that knows the option only by name.
pub trait Field {
    /// The value, which also shows what kind it takes.
    fn get(&self) -> Value<'static>;

    /// Returns false, and changes nothing, for a value that it cannot have.
    #[must_use]
    fn set(&mut self, value: Value) -> bool;

    /// The words that it takes, if any.
    fn words(&self) -> &'static [&'static str] {
        &[]
    }
}

impl Field for bool {
    fn get(&self) -> Value<'static> {
        Value::Switch(*self)
    }

    fn set(&mut self, value: Value) -> bool {
        let Value::Switch(is_on) = value else { return false };
        *self = is_on;
        true
    }
}

impl Field for f64 {
    fn get(&self) -> Value<'static> {
        Value::Number(*self)
    }

    fn set(&mut self, value: Value) -> bool {
        let Value::Number(number) = value else { return false };
        *self = number;
        true
    }
}

/// Makes an enum a [`Field`], with a word for each variant.
#[macro_export]
macro_rules! option_words {
    ($choice:ty { $($variant:ident = $word:literal),+ }) => {
        impl $crate::options::Field for $choice {
            fn get(&self) -> $crate::options::Value<'static> {
                $crate::options::Value::Word(match self { $(Self::$variant => $word),+ })
            }

            fn set(&mut self, value: $crate::options::Value) -> bool {
                *self = match value {
                    $($crate::options::Value::Word($word) => Self::$variant,)+
                    _ => return false,
                };
                true
            }

            fn words(&self) -> &'static [&'static str] {
                &[$($word),+]
            }
        }
    };
}

/// Which diagrams of a three-body decay are left out as already counted in two-body decays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mediators {
    /// Leave a diagram out when the parent can produce its mediator.
    #[default]
    Heavy,
    /// Leave a diagram out only when its mediator can resonate inside the Dalitz plot.
    OffShell,
}

option_words!(Mediators { Heavy = "heavy", OffShell = "off-shell" });

/// How one of the common options is presented.
#[derive(Clone, Copy, Debug)]
pub struct Common {
    /// Its name in the libraries.
    pub name: &'static str,
    /// Its flag, without the dashes. That of a switch turns it from its default.
    pub flag: &'static str,
    /// What the command's help says of the flag.
    pub help: &'static str,
    /// For a number: the least and the greatest value, and those in words.
    pub range: Option<(f64, f64, &'static str)>,
}

/// Defines a struct with the common options and then its own fields, each written as `pub name: Type = default`. It gets
/// `Default`, and the methods `common` and `common_mut`.
#[macro_export]
macro_rules! with_common_options {
    ($(#[$attribute:meta])* pub struct $name:ident { $($own:tt)* }) => {
        $crate::options::with_common_options! { @define $(#[$attribute])* $name { $($own)* }
            /// Apply one-loop QCD corrections to two-body widths.
            qcd: bool = true, "no-qcd", "Leave out the one-loop QCD corrections", None;
            /// Compute decays to three or more particles.
            three_body: bool = true, "no-three-body", "Leave out decays to three or more particles", None;
            /// Compute loop-induced decays.
            loops: bool = true, "no-loops", "Leave out loop-induced decays", None;
            /// Keep thresholds smooth, whatever `zero_widths` and the conventions say.
            finite_widths: bool = false, "finite-widths", "Keep thresholds smooth, even with --conventions", None;
            /// Give mediators no widths, so that thresholds are sharp. Any conventions but the physical ones imply it.
            zero_widths: bool = false, "zero-widths",
                "Give mediators no widths, so that thresholds are sharp; --conventions implies it", None;
            /// The rule for mediators that can be on shell.
            mediators: $crate::options::Mediators = $crate::options::Mediators::Heavy, "mediators",
                "Leave a three-body diagram out if the parent can produce its mediator (heavy), or only if the \
                 mediator can resonate in this channel (off-shell)", None;
            /// A particle's three-body channels count only if their sum exceeds this times its two-body sum.
            multilim: f64 = 0.01, "multilim",
                "Count a particle's three-body channels only above X times its two-body width",
                Some((0.0, f64::MAX, "a finite number, 0 or more"));
            /// Channels with a smaller branching ratio are not listed. The total width keeps them.
            min_br: f64 = 1e-9, "min-br", "List no ratio below X; the total width keeps them",
                Some((0.0, 1.0, "a number from 0 to 1"));
            /// Each ratio is computed to this fraction of itself, or to a thousandth of it if that is more.
            tolerance: f64 = 1e-4, "tolerance", "Aim for each ratio to X of itself or to X/1000, whichever is more",
                Some((1e-10, 0.1, "a number from 1e-10 to 0.1"));
        }
    };
    (@define $(#[$attribute:meta])* $name:ident
        { $($(#[$own_doc:meta])* pub $own:ident: $own_type:ty = $own_default:expr,)* }
        $($(#[$doc:meta])* $field:ident: $type:ty = $default:expr, $flag:literal, $help:literal, $range:expr;)*
    ) => {
        $(#[$attribute])*
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)*
            $($(#[$own_doc])* pub $own: $own_type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* $($own: $own_default,)* }
            }
        }

        impl $name {
            const COMMON: &'static [$crate::options::Common] = &[
                $($crate::options::Common { name: stringify!($field), flag: $flag, help: $help, range: $range }),*
            ];

            #[doc(hidden)]
            pub fn common(&self) -> impl Iterator<Item = (&'static $crate::options::Common, &dyn $crate::options::Field)> {
                Self::COMMON.iter().zip([$(&self.$field as &dyn $crate::options::Field),*])
            }

            #[doc(hidden)]
            pub fn common_mut(
                &mut self,
            ) -> impl Iterator<Item = (&'static $crate::options::Common, &mut dyn $crate::options::Field)> {
                Self::COMMON.iter().zip([$(&mut self.$field as &mut dyn $crate::options::Field),*])
            }
        }
    };
}

#[doc(hidden)]
pub use with_common_options;
