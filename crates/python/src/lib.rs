//! The native half of the Python module `cutbench`. Its functions take options as the command
//! line's flags, and give JSON, so that both front ends have one meaning and one set of messages.

#![cfg(feature = "extension")]

mod calls;
mod interrupt;
mod portable;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use cutbench_harness::internal::CountingAllocator;
use pyo3::create_exception;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// It serves this module alone, and gives each case its peak memory.
#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

create_exception!(cutbench, InputError, PyValueError, "Bad input, with the program's message.");

/// How long Ctrl-C may go unnoticed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Does `job` on a thread of its own, without the interpreter's lock. On Ctrl-C it raises at once,
/// and sets the job's flag so that the thread ends too.
fn detached<T: Send + 'static>(
    py: Python,
    job: impl FnOnce(Arc<AtomicBool>) -> anyhow::Result<T> + Send + 'static,
) -> PyResult<T> {
    let watch = interrupt::Watch::start();
    watch.check(py)?;
    let interrupt = Arc::new(AtomicBool::new(false));
    let (flag, (sender, mut receiver)) = (interrupt.clone(), mpsc::channel());
    thread::Builder::new().spawn(move || drop(sender.send(job(flag))))?;
    loop {
        let received;
        (received, receiver) = py.detach(|| (receiver.recv_timeout(SIGNAL_INTERVAL), receiver));
        match received {
            Ok(result) => return result.map_err(|error| InputError::new_err(format!("{error:#}"))),
            Err(RecvTimeoutError::Timeout) => {
                watch.check(py).inspect_err(|_| interrupt.store(true, Ordering::Relaxed))?;
            }
            Err(_) => return Err(PyRuntimeError::new_err("cutbench panicked")),
        }
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::InputError;
    use super::calls::{self, Listing, Solved};
    use super::*;

    #[pyfunction]
    fn read(py: Python, path: PathBuf, flags: Vec<String>) -> PyResult<Listing> {
        detached(py, move |_| calls::read(&path, &flags))
    }

    #[pyfunction]
    fn from_lengths(
        py: Python,
        parts: Vec<(String, u64)>,
        flags: Vec<String>,
    ) -> PyResult<Listing> {
        detached(py, move |_| calls::from_lengths(&parts, &flags))
    }

    #[pyfunction]
    fn generate(py: Python, flags: Vec<String>) -> PyResult<Listing> {
        detached(py, move |_| calls::generate(&flags))
    }

    #[pyfunction]
    fn solve(py: Python, problem: String, flags: Vec<String>) -> PyResult<Solved> {
        detached(py, move |interrupt| calls::solve(&problem, &flags, interrupt))
    }

    #[pyfunction]
    fn verify(py: Python, problem: String, answer: String) -> PyResult<String> {
        detached(py, move |_| calls::verify(&problem, &answer))
    }

    #[pyfunction]
    fn load(py: Python, path: PathBuf) -> PyResult<Listing> {
        detached(py, move |_| calls::load(&path))
    }
}
