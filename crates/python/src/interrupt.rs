//! Ctrl-C for calls outside the main thread, which is the only one that Python tells.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

type Handler = extern "C" fn(libc::c_int);

/// The main thread's time to cancel a pool's queue, before this thread takes the next job from it.
const HEAD_START: Duration = Duration::from_millis(250);

static PRESSES: AtomicU64 = AtomicU64::new(0);
/// The interpreter's own handler, which ours calls in turn.
static INTERPRETER: OnceLock<libc::sighandler_t> = OnceLock::new();

thread_local! {
    static PRESSES_AT_FIRST_CALL: u64 = PRESSES.load(Ordering::Relaxed);
}

extern "C" fn count_press(signal: libc::c_int) {
    PRESSES.fetch_add(1, Ordering::Relaxed);
    if let Some(&handler) = INTERPRETER.get() {
        // SAFETY: `listen` stores only the address of a handler that takes the signal alone.
        unsafe { std::mem::transmute::<libc::sighandler_t, Handler>(handler)(signal) };
    }
}

/// Puts our handler before the interpreter's. Each `signal.signal` takes it away again.
fn listen() {
    // SAFETY: `sigaction` is plain numbers, so zeros are valid. The first call only writes to it,
    // and the second installs a handler that does nothing unsafe within a signal.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, std::ptr::null(), &mut action);
        let handler = action.sa_sigaction;
        let is_plain = ![libc::SIG_DFL, libc::SIG_IGN].contains(&handler)
            && action.sa_flags & libc::SA_SIGINFO == 0;
        // Any other handler may call ours, which must then not call it.
        if is_plain && *INTERPRETER.get_or_init(|| handler) == handler {
            action.sa_sigaction = count_press as Handler as libc::sighandler_t;
            libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
        }
    }
}

/// One call's watch for Ctrl-C.
pub struct Watch {
    presses: u64,
}

impl Watch {
    pub fn start() -> Self {
        Self { presses: PRESSES.load(Ordering::Relaxed) }
    }

    /// Raises `KeyboardInterrupt` if this call is to end.
    pub fn check(&self, py: Python) -> PyResult<()> {
        py.check_signals()?;
        let threads = py.import("cutbench._threads")?;
        if !threads.call_method0("misses_ctrl_c")?.is_truthy()? {
            return Ok(());
        }
        listen();
        let presses = PRESSES.load(Ordering::Relaxed);
        // A pool that is left by way of Ctrl-C still works off its queue.
        let was_pressed = PRESSES_AT_FIRST_CALL.with(|&first| presses > first);
        if presses > self.presses {
            py.detach(|| std::thread::sleep(HEAD_START));
        } else if !(was_pressed && threads.call_method0("is_leaving")?.is_truthy()?) {
            return Ok(());
        }
        Err(PyKeyboardInterrupt::new_err(()))
    }
}
