//! Values that can be written and read, and the means to say so for a struct or an enum in one line.

use super::stream::{Damaged, Input, Layout, Output, Reading};
use crate::tables::Tables;

pub struct Writer<'a, O> {
    pub output: O,
    /// They give the names of what is referred to.
    pub tables: &'a Tables,
}

pub struct Reader<I> {
    pub input: I,
    /// The lists that have been read so far.
    pub tables: Tables,
}

pub trait Record: Sized {
    /// How text shows a list of such values.
    const LAYOUT: Layout = Layout::Inline;

    fn write(&self, writer: &mut Writer<impl Output>);
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self>;
}

/// A field that is left out while it has its default.
pub trait Optional: Default {
    fn is_present(&self) -> bool;
    fn write_present(&self, writer: &mut Writer<impl Output>);
    fn read_present(reader: &mut Reader<impl Input>) -> Reading<Self>;

    fn write_as(&self, label: &str, writer: &mut Writer<impl Output>) {
        writer.output.label(label, self.is_present());
        if self.is_present() {
            self.write_present(writer);
        }
    }

    #[inline(always)]
    fn read_as(label: &str, reader: &mut Reader<impl Input>) -> Reading<Self> {
        if reader.input.label(label)? { Self::read_present(reader) } else { Ok(Self::default()) }
    }
}

/// Implements [`Record`] for a struct. It lists the fields that are always written, and after `;` the [`Optional`]
/// ones. With `named`, the field `name` comes first and defines an item of that kind.
macro_rules! record {
    ($type:ty, $layout:ident $(, named $kind:literal)? { $($field:ident),* $(; $($optional:ident),*)? }) => {
        impl Record for $type {
            const LAYOUT: Layout = Layout::$layout;

            fn write(&self, writer: &mut Writer<impl Output>) {
                $(writer.output.define($kind, self.name);)?
                $(self.$field.write(writer);)*
                $($(self.$optional.write_as(stringify!($optional), writer);)*)?
            }

            #[inline]
            fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
                Ok(Self {
                    $(name: reader.input.define($kind)?,)?
                    $($field: Record::read(reader)?,)*
                    $($($optional: Optional::read_as(stringify!($optional), reader)?,)*)?
                })
            }
        }
    };
}

/// Implements [`Record`] for an enum. It lists each variant with its word in text, and with names for its fields.
macro_rules! choices {
    ($type:ident { $($word:literal => $variant:ident $(($($part:ident),*))? $({$($field:ident),*})?),* $(,)? }) => {
        const _: () = {
            enum Position { $($variant),* }

            impl Record for $type {
                fn write(&self, writer: &mut Writer<impl Output>) {
                    match self {
                        $($type::$variant $(($($part),*))? $({$($field),*})? => {
                            writer.output.choice(Position::$variant as usize, $word);
                            $($($part.write(writer);)*)?
                            $($($field.write(writer);)*)?
                        })*
                    }
                }

                fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
                    match reader.input.choice(&[$($word),*])? {
                        $(position if position == Position::$variant as usize => {
                            $($(let $part = Record::read(reader)?;)*)?
                            $($(let $field = Record::read(reader)?;)*)?
                            Ok($type::$variant $(($($part),*))? $({$($field),*})?)
                        })*
                        _ => Err(Damaged),
                    }
                }
            }
        };
    };
}

/// Implements [`Record`] for a type that the streams have a method for.
macro_rules! primitive {
    ($($type:ty => $method:ident),*) => {$(
        impl Record for $type {
            fn write(&self, writer: &mut Writer<impl Output>) {
                writer.output.$method(*self as _);
            }

            #[inline(always)]
            #[allow(clippy::useless_conversion)]
            fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
                reader.input.$method()?.try_into().or(Err(Damaged))
            }
        }
    )*};
}

pub(super) use {choices, record};

primitive!(u8 => integer, u16 => integer, u32 => integer, usize => integer, i32 => signed, f64 => real);
primitive!(&'static str => text);

impl Record for u64 {
    fn write(&self, writer: &mut Writer<impl Output>) {
        writer.output.bits(*self, 1);
    }

    #[inline(always)]
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        reader.input.bits()
    }
}

impl Record for bool {
    fn write(&self, writer: &mut Writer<impl Output>) {
        writer.output.integer(usize::from(*self));
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        Ok(reader.input.integer()? != 0)
    }
}

pub fn write_list<'a, T: Record + 'a>(items: impl ExactSizeIterator<Item = &'a T>, writer: &mut Writer<impl Output>) {
    writer.output.open(items.len(), T::LAYOUT);
    for item in items {
        writer.output.next_item(T::LAYOUT);
        item.write(writer);
    }
    writer.output.close(T::LAYOUT);
}

impl<T: Record> Record for Vec<T> {
    fn write(&self, writer: &mut Writer<impl Output>) {
        write_list(self.iter(), writer);
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let length = reader.input.open()?;
        let mut items = Vec::with_capacity(length.unwrap_or(0));
        while length.map_or_else(|| !reader.input.closes(), |length| items.len() < length) {
            items.push(T::read(reader)?);
        }
        Ok(items)
    }
}

impl<T: Record> Record for &'static [T] {
    fn write(&self, writer: &mut Writer<impl Output>) {
        write_list(self.iter(), writer);
    }

    #[inline]
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        Ok(Vec::read(reader)?.leak())
    }
}

impl<T: Record> Record for &'static T {
    fn write(&self, writer: &mut Writer<impl Output>) {
        T::write(self, writer);
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        Ok(Box::leak(Box::new(T::read(reader)?)))
    }
}

impl<T: Record + Copy, const N: usize> Record for [T; N] {
    fn write(&self, writer: &mut Writer<impl Output>) {
        self.iter().for_each(|item| item.write(writer));
    }

    #[inline]
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let mut items = [T::read(reader)?; N];
        for item in &mut items[1..] {
            *item = T::read(reader)?;
        }
        Ok(items)
    }
}

impl<A: Record, B: Record> Record for (A, B) {
    fn write(&self, writer: &mut Writer<impl Output>) {
        self.0.write(writer);
        self.1.write(writer);
    }

    #[inline]
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        Ok((A::read(reader)?, B::read(reader)?))
    }
}

impl<T: Record> Record for Option<T> {
    fn write(&self, writer: &mut Writer<impl Output>) {
        writer.output.label("none", self.is_none());
        self.write_present(writer);
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        if reader.input.label("none")? { Ok(None) } else { Self::read_present(reader) }
    }
}

impl Optional for bool {
    fn is_present(&self) -> bool {
        *self
    }

    fn write_present(&self, _: &mut Writer<impl Output>) {}

    fn read_present(_: &mut Reader<impl Input>) -> Reading<Self> {
        Ok(true)
    }
}

impl<T: Record> Optional for Option<T> {
    fn is_present(&self) -> bool {
        self.is_some()
    }

    fn write_present(&self, writer: &mut Writer<impl Output>) {
        self.iter().for_each(|value| value.write(writer));
    }

    fn read_present(reader: &mut Reader<impl Input>) -> Reading<Self> {
        T::read(reader).map(Some)
    }
}

impl<T: Record> Optional for &'static [T] {
    fn is_present(&self) -> bool {
        !self.is_empty()
    }

    fn write_present(&self, writer: &mut Writer<impl Output>) {
        self.write(writer);
    }

    fn read_present(reader: &mut Reader<impl Input>) -> Reading<Self> {
        Self::read(reader)
    }
}
