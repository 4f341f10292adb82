//! Why a file or a page cannot be drawn, and the ways out of the library's own work.

/// A failure, with its message for people.
#[derive(Debug)]
pub enum Fault {
    /// The file is damaged, cut off or locked.
    Invalid(&'static str),
    /// It is past a limit, or needs more memory than there is.
    TooLarge(String),
}

pub const DAMAGED: Fault = Fault::Invalid("the PDF file is damaged");

#[cfg(not(target_arch = "wasm32"))]
impl Fault {
    /// Ends the [`guarded`] work at once, since the library has no way to stop a page.
    pub(crate) fn raise(self) -> ! {
        std::panic::resume_unwind(Box::new(self))
    }
}

#[cfg(target_arch = "wasm32")]
impl Fault {
    pub(crate) fn raise(self) -> ! {
        wasm_bindgen::throw_val(self.into())
    }
}

#[cfg(target_arch = "wasm32")]
impl From<Fault> for wasm_bindgen::JsValue {
    fn from(fault: Fault) -> Self {
        let (kind, message) = match &fault {
            Fault::Invalid(message) => ("invalid-image", *message),
            Fault::TooLarge(message) => ("image-too-large", message.as_str()),
        };
        let thrown = js_sys::Error::new(message);
        // Setting a property of a new object cannot fail.
        let _ = js_sys::Reflect::set(&thrown, &"kind".into(), &kind.into());
        thrown.into()
    }
}

/// Where panics unwind, one that a damaged file causes becomes a fault.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
        .unwrap_or_else(|thrown| Err(thrown.downcast().map_or(DAMAGED, |fault| *fault)))
}
