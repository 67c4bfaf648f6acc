//! Turns a list of declarations into code that uses each of them as a library user would.

/// Takes these declarations. A struct or an enum may have more fields and variants than are listed.
///
/// ```text
/// type Alias = Type;
/// const PATH: Type;
/// const Type::{FIRST, SECOND}: Type;
/// fn path(Argument, Argument) -> Result;
/// impl Type: [Trait, Trait];
/// struct Type { field: Type }
/// enum Type { Unit, Tuple(Type), Struct { field: Type } }
/// ```
macro_rules! released {
    () => {};
    (type $alias:ty = $type:ty; $($rest:tt)*) => {
        const _: fn() = || {
            let _: Option<$alias> = None::<$type>;
        };
        released!($($rest)*);
    };
    (const $owner:ident::{$($name:ident),* $(,)?}: $type:ty; $($rest:tt)*) => {
        $(const _: $type = $owner::$name;)*
        released!($($rest)*);
    };
    (const $($path:ident)::+: $type:ty; $($rest:tt)*) => {
        const _: $type = $($path)::+;
        released!($($rest)*);
    };
    (fn $($path:ident)::+($($argument:ty),* $(,)?) $(-> $result:ty)?; $($rest:tt)*) => {
        call!($($path)::+, [] [$($argument,)*] $($result)?);
        released!($($rest)*);
    };
    (impl $type:ty: [$($bound:path),* $(,)?]; $($rest:tt)*) => {
        const _: fn() = || {
            fn implements<T: $($bound +)*>() {}
            implements::<$type>();
        };
        released!($($rest)*);
    };
    (struct $type:ty { $($field:ident: $field_type:ty),* $(,)? } $($rest:tt)*) => {
        const _: fn($type) = |value| {
            $(let _: *const $field_type = &raw const value.$field;)*
        };
        released!($($rest)*);
    };
    (
        enum $name:ident $(<$parameter:ty>)? {
            $($variant:ident $(($($tuple:tt)*))? $({$($fields:tt)*})?),* $(,)?
        }
        $($rest:tt)*
    ) => {
        variants!($name, $name $(<$parameter>)?, $([$variant $(($($tuple)*))? $({$($fields)*})?])*);
        released!($($rest)*);
    };
}

macro_rules! variants {
    ($name:ident, $type:ty, [$variant:ident]) => {
        const _: fn() = || {
            let _: $type = $name::$variant;
        };
    };
    ($name:ident, $type:ty, [$variant:ident($($field_type:ty),*)]) => {
        call!($name::$variant, [] [$($field_type,)*] $type);
    };
    ($name:ident, $type:ty, [$variant:ident { $($field:ident: $field_type:ty),* }]) => {
        const _: fn($type) = |value| {
            if let $name::$variant { $($field,)* .. } = value {
                $(let _: $field_type = $field;)*
            }
        };
    };
    ($name:ident, $type:ty, $($variant:tt)*) => {
        $(variants!($name, $type, $variant);)*
    };
}

/// Calls a function, since a pointer to it could not have `impl Trait` in its type. The first rule names one argument
/// at a time; hygiene keeps the names apart.
macro_rules! call {
    ($function:path, [$($named:tt)*] [$next:ty, $($unnamed:ty,)*] $($result:ty)?) => {
        call!($function, [$($named)* argument: $next,] [$($unnamed,)*] $($result)?);
    };
    ($function:path, [$($named:tt)*] []) => {
        call!($function, [$($named)*] [] ());
    };
    ($function:path, [$($argument:ident: $type:ty,)*] [] $result:ty) => {
        #[allow(clippy::extra_unused_lifetimes, clippy::needless_lifetimes, reason = "`impl Trait` may name `'a`")]
        #[allow(clippy::boxed_local, clippy::unit_arg, reason = "the signature is given")]
        const _: () = {
            fn expect<'a>(_: $result) {}
            fn call<'a>($($argument: $type),*) {
                expect($function($($argument),*));
            }
        };
    };
}
