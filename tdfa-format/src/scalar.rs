//! What a field's type is, as far as that bears on its conversion.

/// The derives tell it from the spelling of a type, and ask rustc where that may be an alias.
#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    Unsigned,
    Signed,
    Float,
    Bool,
    Other,
}

impl Scalar {
    pub const NUMBERS: [Self; 3] = [Self::Unsigned, Self::Signed, Self::Float];

    #[inline(always)]
    pub fn is_number(self) -> bool {
        matches!(self, Self::Unsigned | Self::Signed | Self::Float)
    }
}
