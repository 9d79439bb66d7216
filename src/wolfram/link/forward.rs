//! WSTP's C functions, forwarded to a library that is opened at run time.
//!
//! The `wstp` crate expects them from the linker. Defining them here lets our library be built with
//! nothing from Wolfram, and load where there is no WSTP. They are labels in assembly because Rust
//! exports every `no_mangle` function, and an exported one could capture WSTP's calls to itself.

use std::arch::global_asm;
use std::error::Error;
use std::ffi::{c_char, c_int};
use std::path::Path;
use std::sync::OnceLock;

use libloading::Library;
use wstp::sys::{self, WSLINK};

static FUNCTIONS: OnceLock<Functions> = OnceLock::new();

/// Opens Wolfram's WSTP library, which then stays loaded. Later calls change nothing.
pub fn open(file: &Path) -> Result<(), String> {
    if FUNCTIONS.get().is_none() {
        // SAFETY: the package passes a WSTP library of the running installation.
        let found = unsafe { Library::new(file).and_then(|library| Functions::find(library)) };
        let cause = |error: libloading::Error| match error.source() {
            Some(source) => source.to_string(),
            None => error.to_string(),
        };
        let _ = FUNCTIONS.set(found.map_err(cause)?);
    }
    Ok(())
}

/// Defines the C symbol `$name` as a jump to a Rust function.
macro_rules! label {
    ($name:ident => $target:path) => {
        #[cfg(target_vendor = "apple")]
        label!(concat!("_", stringify!($name)), $target);
        #[cfg(not(target_vendor = "apple"))]
        label!(stringify!($name), $target);
    };
    ($symbol:expr, $target:path) => {
        #[cfg(target_arch = "x86_64")]
        label!($symbol, "jmp {}", $target);
        #[cfg(target_arch = "aarch64")]
        label!($symbol, "b {}", $target);
    };
    ($symbol:expr, $jump:literal, $target:path) => {
        global_asm!(
            ".p2align 2",
            concat!(".globl ", $symbol),
            concat!($symbol, ":"),
            $jump,
            sym $target
        );
    };
}

macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case)]
        struct Functions {
            $($name: unsafe extern "C" fn(WSLINK, $($type),*) $(-> $result)?,)*
        }

        impl Functions {
            /// # Safety
            ///
            /// `library` must be WSTP, of interface 4.
            unsafe fn find(library: Library) -> Result<Self, libloading::Error> {
                // SAFETY: the types are those of the bindings, and the library is never unloaded.
                let functions = unsafe { Self { $($name: *library.get(stringify!($name))?,)* } };
                std::mem::forget(library);
                Ok(functions)
            }
        }

        /// Compiles only if each signature is that of Wolfram's bindings.
        const _: Functions = Functions { $($name: sys::$name,)* };

        $(
            #[allow(non_snake_case)]
            unsafe extern "C" fn $name(link: WSLINK, $($argument: $type),*) $(-> $result)? {
                match FUNCTIONS.get() {
                    // SAFETY: the caller keeps the contract of the function that this stands for.
                    Some(functions) => unsafe { (functions.$name)(link, $($argument),*) },
                    // Zero, or a null pointer, is how WSTP fails.
                    None => Default::default(),
                }
            }
            label!($name => $name);
        )*
    };
}

// Each takes the link first.
forward! {
    fn WSError() -> c_int;
    fn WSClearError() -> c_int;
    fn WSErrorMessage() -> *const c_char;
    fn WSReleaseErrorMessage(message: *const c_char);
    fn WSNewPacket() -> c_int;
    fn WSGetType() -> c_int;
    fn WSGetRawType() -> c_int;
    fn WSGetArgCount(count: *mut c_int) -> c_int;
    fn WSGetInteger64(value: *mut sys::wsint64) -> c_int;
    fn WSGetNumberAsString(text: *mut *const c_char) -> c_int;
    fn WSGetSymbol(name: *mut *const c_char) -> c_int;
    fn WSGetUTF8String(text: *mut *const u8, bytes: *mut c_int, characters: *mut c_int) -> c_int;
    fn WSReleaseString(text: *const c_char);
    fn WSReleaseSymbol(name: *const c_char);
    fn WSReleaseUTF8String(text: *const u8, bytes: c_int);
    fn WSPutType(kind: c_int) -> c_int;
    fn WSPutNext(kind: c_int) -> c_int;
    fn WSPutArgCount(count: c_int) -> c_int;
    fn WSPutSize(bytes: c_int) -> c_int;
    fn WSPutData(text: *const c_char, bytes: c_int) -> c_int;
    fn WSPutInteger64(value: sys::wsint64) -> c_int;
    fn WSPutReal64(value: f64) -> c_int;
    fn WSPutUTF8String(text: *const u8, bytes: c_int) -> c_int;
    fn WSPutUTF8Symbol(name: *const u8, bytes: c_int) -> c_int;
}

extern "C" fn fail() -> usize {
    0
}

macro_rules! never_called {
    ($($name:ident)*) => { $(label!($name => fail);)* };
}

// The crates mention these too, and the linkers of Windows want them even where no call is reached.
never_called! {
    WSActivate WSClose WSContextFromLinkServer WSDeinitialize WSEndPacket WSErrorString WSFlush
    WSGetInteger16 WSGetInteger16Array WSGetInteger32 WSGetInteger32Array WSGetInteger64Array
    WSGetInteger8 WSGetInteger8Array WSGetMessage WSGetNext WSGetReal32 WSGetReal32Array WSGetReal64
    WSGetReal64Array WSGetUTF16String WSGetUTF32String WSGetUTF8Symbol WSInitialize
    WSInterfaceFromLinkServer WSIsLinkLoopback WSLoopbackOpen WSMessageReady WSName
    WSNewLinkServerWithPort WSNewLinkServerWithPortAndInterface WSNextPacket WSOpenArgcArgv
    WSPortFromLinkServer WSPutInteger16 WSPutInteger16Array WSPutInteger32 WSPutInteger32Array
    WSPutInteger64Array WSPutInteger8 WSPutInteger8Array WSPutMessageWithArg WSPutReal32
    WSPutReal32Array WSPutReal64Array WSPutUTF16String WSPutUTF32String WSReady
    WSRegisterCallbackFunctionWithLinkServer WSReleaseInteger16Array WSReleaseInteger32Array
    WSReleaseInteger64Array WSReleaseInteger8Array WSReleaseInterfaceFromLinkServer
    WSReleaseReal32Array WSReleaseReal64Array WSReleaseUTF16String WSReleaseUTF16Symbol
    WSReleaseUTF32String WSReleaseUTF32Symbol WSReleaseUTF8Symbol WSSetUserData WSShutdownLinkServer
    WSTestHead WSTransferExpression WSTransferToEndOfLoopbackLink WSUserData WSWaitForLinkActivity
    WSWaitForLinkActivityWithCallback WSWaitForNewLinkFromLinkServer
}
