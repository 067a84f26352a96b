//! What every call does at the boundary: check pointers, stop panics and keep the message.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Why the last failed call of this thread failed, or "". It is valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn nmssm_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Runs `body`. If that fails or panics, keeps the reason and returns `failure`.
pub fn guard<T>(failure: T, body: impl FnOnce() -> Result<T>) -> T {
    let message = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(value)) => return value,
        Ok(Err(error)) => error.to_string(),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            format!("internal error in nmssm-decay: {}", text.unwrap_or("no message"))
        }
    };
    // This fails only while the thread ends, when nobody can ask for the message.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(&message)));
    failure
}

/// A new handle to the result of `body`, or null.
pub fn create<T>(body: impl FnOnce() -> Result<T>) -> *mut T {
    guard(std::ptr::null_mut(), || Ok(Box::into_raw(Box::new(body()?))))
}

/// The inverse of [`create`].
pub unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// A value that setters fill in. It remembers their first failure, so that a caller who checks only
/// the end result cannot get one from a misspelt name.
#[derive(Default)]
pub struct Draft<T> {
    value: T,
    failure: Option<String>,
}

impl<T> Draft<T> {
    pub fn edit(&mut self, change: impl FnOnce(&mut T) -> Result<()>) -> Result<c_int> {
        let result = change(&mut self.value);
        if let Err(error) = &result {
            self.failure.get_or_insert_with(|| error.to_string());
        }
        result.map(|()| 0)
    }

    pub fn get(&self) -> Result<&T> {
        self.failure.as_deref().map_or(Ok(&self.value), |failure| Err(failure.into()))
    }
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// Names an argument that is null.
pub fn given<T>(argument: Option<T>, name: &str) -> Result<T> {
    argument.ok_or_else(|| format!("the argument `{name}` is NULL").into())
}

pub unsafe fn string<'a>(pointer: *const c_char, name: &str) -> Result<&'a CStr> {
    given((!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }), name)
}

pub unsafe fn word<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    unsafe { string(pointer, name) }?.to_str().map_err(|_| format!("the argument `{name}` is not UTF-8").into())
}

pub unsafe fn array<'a, T>(pointer: *const T, length: c_int, name: &str) -> Result<&'a [T]> {
    let length = usize::try_from(length).map_err(|_| format!("the length of `{name}` is negative"))?;
    given((!pointer.is_null()).then(|| unsafe { std::slice::from_raw_parts(pointer, length) }), name)
}

/// The entry of `choices` with this name, in any letter case. `kind` says what they are.
pub fn choose<'a, T>(kind: &str, name: &str, choices: &'a [(&'static str, T)]) -> Result<&'a (&'static str, T)> {
    choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        format!("unknown {kind} {name:?}; expected one of {}", names.join(", ")).into()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure_with_its_message() {
        assert_eq!(guard(-1, || panic!("index {} is\0out of range", 7)), -1);
        let message = unsafe { CStr::from_ptr(nmssm_last_error()) };
        assert_eq!(message, c"internal error in nmssm-decay: index 7 is out of range");
    }
}
