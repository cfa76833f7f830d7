//! The three forms of a function whose results have the input's type.

/// The plain form, the one with options, and the one into matrices, which calls `$route`. The
/// examples take `$sample` for the parameter.
macro_rules! forms {
    (
        $(#[$documentation:meta])*
        $name:ident($($parameter:ident: $kind:ty = $sample:literal)?) -> $returned:ty,
        $into:ident($($result:ident),+) => $route:ident($function:expr)
    ) => {
        $(#[$documentation])*
        #[inline]
        pub fn $name<A: crate::api::Input>(a: &A $(, $parameter: $kind)?) -> Result<$returned, Error> {
            Options::new().$name(a $(, $parameter)?)
        }

        impl Options {
            #[doc = concat!("[`", stringify!($name), "()`] with these options.")]
            ///
            /// ```
            /// let (a, options) = ([[2.0, 1.0], [0.0, 3.0]], matfun::Options::new().threads(1));
            #[doc = concat!("let found = options.", stringify!($name), "(&a", $(", ", $sample,)? ")?;")]
            #[doc = concat!("assert_eq!(found, matfun::", stringify!($name), "(&a", $(", ", $sample,)? ")?);")]
            /// # Ok::<(), matfun::Error>(())
            /// ```
            #[inline]
            pub fn $name<A: crate::api::Input>(&self, a: &A $(, $parameter: $kind)?) -> Result<$returned, Error> {
                $(let mut $result = a.blank(crate::api::matrix::size(a)?)?;)+
                self.workspace().$into(a, $($parameter,)? $(&mut $result),+)?;
                Ok(($($result),+))
            }
        }

        impl<T: crate::api::Scalar> crate::api::Workspace<T> {
            #[doc = concat!("Writes [`", stringify!($name), "()`] of `a`. After an error the entries written have no meaning.")]
            ///
            /// ```
            /// let (a, mut workspace) = ([[2.0, 1.0], [0.0, 3.0]], matfun::Workspace::new());
            $(#[doc = concat!("let mut ", stringify!($result), " = [[0.0; 2]; 2];")])+
            #[doc = concat!("workspace.", stringify!($into), "(&a", $(", ", $sample,)? $(", &mut ", stringify!($result),)+ ")?;")]
            #[doc = concat!("assert_eq!(", crate::api::forms::returned!($($result),+), ", matfun::", stringify!($name), "(&a", $(", ", $sample,)? ")?);")]
            /// # Ok::<(), matfun::Error>(())
            /// ```
            #[inline]
            pub fn $into<A: crate::api::Input<Scalar = T>>(
                &mut self,
                a: &A,
                $($parameter: $kind,)?
                $($result: &mut impl crate::api::Output<Scalar = T>,)+
            ) -> Result<crate::base::Report, Error> {
                self.$route($function, a, $($result),+)
            }
        }
    };
}

/// The results as an example writes them.
macro_rules! returned {
    ($result:ident) => {
        stringify!($result)
    };
    ($($result:ident),+) => {
        stringify!(($($result),+))
    };
}

pub(super) use {forms, returned};
