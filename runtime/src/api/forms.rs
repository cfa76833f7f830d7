//! The three forms of a function whose results have the input's type.

/// The plain form, the one with options, and the one into matrices, which calls `$route`. The
/// examples take `$sample` for the parameter, and compare the first result with `$scalar`, a function
/// of `x`.
macro_rules! forms {
    (
        $(#[$documentation:meta])*
        $name:ident($($parameter:ident: $kind:ty = $sample:literal)?) -> $returned:ty,
        $into:ident($($result:ident),+) => $route:ident($($function:expr)?),
        $scalar:literal
    ) => {
        $(#[$documentation])*
        #[inline]
        pub fn $name<A: crate::api::Input + ?Sized>(a: &A $(, $parameter: $kind)?) -> Result<$returned, Error> {
            Options::new().$name(a $(, $parameter)?)
        }

        impl Options {
            #[doc = concat!("[`", stringify!($name), "()`] with these options.")]
            ///
            /// ```
            /// let (a, options) = ([[0.5, 1.0], [0.0, 1.5]], matfun::Options::new().tolerance(1e-8));
            #[doc = concat!("let ", crate::api::forms::returned!($($result),+), " = options.", stringify!($name), "(&a", $(", ", $sample,)? ")?;")]
            #[doc = crate::api::forms::comparison!($scalar, "1e-6", $($result),+)]
            /// # Ok::<(), matfun::Error>(())
            /// ```
            #[inline]
            pub fn $name<A: crate::api::Input + ?Sized>(&self, a: &A $(, $parameter: $kind)?) -> Result<$returned, Error> {
                $(let mut $result = a.blank(crate::api::matrix::size(a)?)?;)+
                self.workspace().$into(a, $($parameter,)? $(&mut $result),+)?;
                Ok(($($result),+))
            }
        }

        impl<T: crate::api::Scalar> crate::api::Workspace<T> {
            #[doc = concat!("Writes [`", stringify!($name), "()`] of `a`. After an error the entries written have no meaning.")]
            ///
            /// ```
            /// let (a, mut workspace) = ([[0.5, 1.0], [0.0, 1.5]], matfun::Workspace::new());
            $(#[doc = concat!("let mut ", stringify!($result), " = [[0.0; 2]; 2];")])+
            #[doc = concat!("workspace.", stringify!($into), "(&a", $(", ", $sample,)? $(", &mut ", stringify!($result),)+ ")?;")]
            #[doc = crate::api::forms::comparison!($scalar, "1e-13", $($result),+)]
            /// # Ok::<(), matfun::Error>(())
            /// ```
            #[inline]
            pub fn $into<A: crate::api::Input<Scalar = T> + ?Sized>(
                &mut self,
                a: &A,
                $($parameter: $kind,)?
                $($result: &mut (impl crate::api::Output<Scalar = T> + ?Sized),)+
            ) -> Result<crate::base::Report, Error> {
                self.$route($($function,)? a, $($result),+)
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

/// The corner of f([[a, 1], [0, a + 1]]) is f(a + 1) − f(a).
macro_rules! comparison {
    ($scalar:literal, $limit:literal, $first:ident $(, $others:ident)*) => {
        concat!(
            "let f = |x: f64| ",
            $scalar,
            ";\n",
            "assert!((",
            stringify!($first),
            "[0][0] - f(0.5)).abs() < ",
            $limit,
            ");\n",
            "assert!((",
            stringify!($first),
            "[0][1] - (f(1.5) - f(0.5))).abs() < ",
            $limit,
            ");"
        )
    };
}

pub(super) use {comparison, forms, returned};
